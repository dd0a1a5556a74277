from cases.views import case_pages, custody, documents, due, proposals, reorganisation, suggestions, trail

__all__ = ["case_pages", "custody", "documents", "due", "proposals", "reorganisation", "trail", "urlpatterns"]

urlpatterns = [*due.urlpatterns, *suggestions.urlpatterns]
