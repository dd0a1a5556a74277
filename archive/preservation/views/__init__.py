from archive.preservation.views import overview

urlpatterns = overview.urlpatterns
