"""The procedure, checksum checks, reviews of a sample, and moves to new storage."""
