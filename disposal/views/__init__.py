from disposal.views import consents, duties, extensions, items, lists, papers, waiting

__all__ = ["consents", "duties", "extensions", "items", "lists", "papers", "waiting"]
