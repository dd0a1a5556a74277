"""Each of these checks who may, changes and audits, in one transaction."""
