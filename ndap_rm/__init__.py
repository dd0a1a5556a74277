"""ndap-rm: records management for Polish public bodies."""
