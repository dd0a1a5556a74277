"""What people do with packages: check, import and export them."""
