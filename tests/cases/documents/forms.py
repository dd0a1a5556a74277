"""Reading pages, and sending their forms as a browser would."""

from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html


def sent(name="pismo.txt", content=b"Tresc pisma."):
    return SimpleUploadedFile(name, content)


def text_of(response):
    return " ".join(html.fromstring(response.content).find(".//main").text_content().split())


def values_of(response):
    """What the page's form would send if nothing were typed."""
    [form] = html.fromstring(response.content).xpath("//form[@data-main-form]")
    for template in form.xpath(".//template"):
        template.drop_tree()
    return {name: value for name, value in form.form_values() if value is not None}
