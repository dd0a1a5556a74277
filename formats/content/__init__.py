"""What is inside a stored file: its format, text, signatures, encryption and pages."""

from formats.content.inspection import Inspection, inspect_file
from formats.content.pages import PAGE_MEDIA_TYPE, can_render, render_page

__all__ = ["PAGE_MEDIA_TYPE", "Inspection", "can_render", "inspect_file", "render_page"]
