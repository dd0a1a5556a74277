"""The archiwum zakładowe: paper holdings, intake, access and the yearly report."""
