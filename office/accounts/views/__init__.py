from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from office.accounts.views import units  # noqa: F401
from office.rights import PUBLIC
from office.web.access import allow

urlpatterns = [
    path("sign-in/", allow(PUBLIC)(LoginView.as_view(template_name="accounts/sign_in.html")), name="sign-in"),
    path("sign-out/", allow(PUBLIC)(LogoutView.as_view()), name="sign-out"),
]
