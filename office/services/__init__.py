"""Changing the body, its units and its users."""
