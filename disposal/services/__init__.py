"""The steps of a disposal. `settling`, `printing` and `destroying` are the work that jobs do."""
