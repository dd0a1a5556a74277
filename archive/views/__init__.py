from archive.views import access_requests, accesses, folders, forecast, imports, intakes, reports, withdrawals

__all__ = ["access_requests", "accesses", "folders", "imports", "intakes", "reports", "withdrawals"]

urlpatterns = [*forecast.urlpatterns]
