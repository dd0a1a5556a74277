from cases.views import case_pages, custody, documents, due, suggestions

__all__ = ["case_pages", "custody", "documents", "due", "urlpatterns"]

urlpatterns = [*due.urlpatterns, *suggestions.urlpatterns]
