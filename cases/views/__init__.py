from cases.views import case_pages, custody, documents, due, proposals, suggestions

__all__ = ["case_pages", "custody", "documents", "due", "proposals", "urlpatterns"]

urlpatterns = [*due.urlpatterns, *suggestions.urlpatterns]
