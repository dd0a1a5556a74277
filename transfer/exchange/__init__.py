"""Packages of and for other systems."""
