"""File formats and pure rules. Nothing here imports Django."""
