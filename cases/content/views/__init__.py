from cases.content.views import letter_templates, parts, viewer

__all__ = ["letter_templates", "urlpatterns"]

urlpatterns = [*viewer.urlpatterns, *parts.urlpatterns]
