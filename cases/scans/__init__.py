"""The record embedded in scans: on documents, and for whole deliveries."""
