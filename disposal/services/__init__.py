"""The steps of a disposal. `settling`, `printing`, `destroying` and `compacting` are the work that jobs do."""
