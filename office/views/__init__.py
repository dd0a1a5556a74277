from office.views import home, jobs, list_orders, operations

__all__ = ["list_orders"]

urlpatterns = [*home.urlpatterns, *jobs.urlpatterns, *operations.urlpatterns]
