"""Cases, documents, retention and holds."""
