from transfer.views import check, duties, items, removals, transfers, winding_up

__all__ = ["duties", "items", "removals", "transfers", "winding_up"]

urlpatterns = check.urlpatterns
