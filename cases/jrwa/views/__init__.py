from cases.jrwa.views import classes, comparison, versions

__all__ = ["classes", "comparison", "versions"]
