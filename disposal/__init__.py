"""Brakowanie: selection, review, consent and destruction."""
