from office.accounts.views import (
    account,
    body,
    notices,
    passwords,
    setup,
    signing_in,
    single_sign_on,
    substitutions,
    tokens,
    two_factor,
    units,
    users,
)

__all__ = ["body", "substitutions", "tokens", "units", "urlpatterns", "users"]

urlpatterns = [
    route
    for module in (account, notices, passwords, setup, signing_in, single_sign_on, two_factor)
    for route in module.urlpatterns
]
