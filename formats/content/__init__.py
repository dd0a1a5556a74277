"""What is inside a stored file: its format, text, signatures, encryption and pages."""
