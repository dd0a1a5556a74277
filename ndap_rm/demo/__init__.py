"""The demo: a fictional gmina with fifteen years of records."""
