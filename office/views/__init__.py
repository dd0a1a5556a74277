from office.views import home, jobs, operations

urlpatterns = [*home.urlpatterns, *jobs.urlpatterns, *operations.urlpatterns]
