from cases.mail.views import contacts, originals, registers

__all__ = ["originals", "registers", "urlpatterns"]

urlpatterns = contacts.urlpatterns
