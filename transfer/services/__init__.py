"""Changing transfers."""
