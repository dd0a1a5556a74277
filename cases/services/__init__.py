"""Changing cases and documents. Each `check_` function is the guard of the service named after it."""
