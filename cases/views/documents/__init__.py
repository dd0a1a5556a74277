"""Documents, their files, their relations and their kinds."""

from cases.views.documents import kinds, on_cases
from cases.views.documents.files import FILES
from cases.views.documents.pages import DOCUMENTS

__all__ = ["DOCUMENTS", "FILES", "kinds", "on_cases"]
