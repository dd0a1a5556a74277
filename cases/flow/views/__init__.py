from cases.flow.views import acceptances, assignments, metryka, my_work, spis_spraw

__all__ = ["acceptances", "assignments", "spis_spraw", "urlpatterns"]

urlpatterns = [*my_work.urlpatterns, *metryka.urlpatterns]
