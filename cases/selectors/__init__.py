"""Reading cases and documents."""
