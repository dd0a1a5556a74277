"""ndap-rm: records management for Polish public bodies."""

__version__ = "0.1.0"
