from office.views import home, jobs

urlpatterns = [*home.urlpatterns, *jobs.urlpatterns]
