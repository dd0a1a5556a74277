from cases.views import case_pages, custody, documents, due, proposals, suggestions, trail

__all__ = ["case_pages", "custody", "documents", "due", "proposals", "trail", "urlpatterns"]

urlpatterns = [*due.urlpatterns, *suggestions.urlpatterns]
