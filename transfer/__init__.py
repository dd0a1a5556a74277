"""Przekazanie: handing category A over to the state archive."""
