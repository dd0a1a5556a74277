from archive.views import (
    access_requests,
    accesses,
    folders,
    forecast,
    imports,
    intake_register,
    intakes,
    reports,
    stores,
    withdrawals,
)

__all__ = [
    "access_requests",
    "accesses",
    "folders",
    "imports",
    "intake_register",
    "intakes",
    "reports",
    "stores",
    "withdrawals",
]

urlpatterns = [*forecast.urlpatterns]
