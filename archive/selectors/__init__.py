"""Reading what the body's archive holds."""
