"""`records` and `copies` concern registered files; `batches` and `batch_work` those that wait."""
