"""Reading: what can be listed, what stands in an item's way, and who sees which list."""
