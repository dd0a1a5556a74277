"""The body, its units and users; the audit trail, jobs, the file store and the frame of pages and API."""
