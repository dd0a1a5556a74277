"""Reading a package into a plan (`survey`), and carrying the plan out (`loading`)."""
