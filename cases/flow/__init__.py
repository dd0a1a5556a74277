"""Dekretacja and akceptacja."""
