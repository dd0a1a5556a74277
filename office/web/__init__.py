"""The frame of pages and API: an app declares a `Resource`, and gets both. See docs/architecture.md."""
