"""Changing how people and programs get in."""
