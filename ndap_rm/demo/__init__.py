"""A fictional gmina, made through the services."""
