class FormatError(ValueError):
    """Input that cannot be used. The text is translated, and names the cause and the place."""
