"""Signing in, and the administration of users."""
