from cases.scans.views import batches, records

__all__ = ["batches", "records"]
