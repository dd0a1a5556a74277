"""One module for each part of the table. They start the product, and never import Django."""
