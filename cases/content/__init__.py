"""What is inside the files: formats, text, previews, scans and XML letters."""
