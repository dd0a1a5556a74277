"""What the rows run inside a generated installation."""
