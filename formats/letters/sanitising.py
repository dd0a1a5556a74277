"""Makes a stylesheet's output a page that runs no script and loads nothing, and still looks the same."""

import re

from lxml import etree

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
)

_MORE_TAGS = {
    "font",
    "big",
    "tfoot",
    "fieldset",
    "legend",
    "label",
    "input",
    "textarea",
    "section",
    "address",
}
_ATTRIBUTES = {
    "class", "id", "style", "title", "lang", "align", "valign", "width", "height", "colspan", "rowspan",
    "border", "cellpadding", "cellspacing", "bgcolor", "color", "face", "size", "nowrap", "start", "span",
}  # fmt: skip
_INLINE_IMAGE = r"data:image/(?:png|jpe?g|gif|webp)[;,]"
_CSS_ESCAPE = re.compile(r"\\([0-9a-fA-F]{1,6})\s?")
_CSS_FETCH = re.compile(
    rf"""@import|url\((?!\s*["']?{_INLINE_IMAGE})|(?:image-set|image|src|expression)\(""", re.IGNORECASE
)


def _safe_css(css: str) -> str:
    """Escapes are undone first, so that no spelling of `url(` gets past."""
    css = _CSS_ESCAPE.sub(lambda match: _character(int(match[1], 16)), css)
    css = css.replace("<!--", " ").replace("-->", " ").replace("\\", "").replace("<", " ")
    return _CSS_FETCH.sub(lambda match: "@blocked" if match[0].startswith("@") else "blocked(", css)


def _character(code: int) -> str:
    return chr(code) if 0 < code < 0xD800 else "\ufffd"


def _safe_attribute(_tag: str, name: str, value: str) -> str | None:
    if name == "src":
        return value if re.match(_INLINE_IMAGE, value) else None
    if name == "type" and value.lower() in ("image", "file", "password", "submit"):
        return "hidden"
    return _safe_css(value) if name == "style" else value


def safe_page(markup: str) -> str:
    import nh3

    parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True)
    root = etree.fromstring(markup.encode() or b" ", parser)
    sheets = [] if root is None else [style for style in root.iter("style") if style.get("media") != "print"]
    css = _safe_css("\n".join(style.text or "" for style in sheets))
    body = nh3.clean(
        markup,
        tags=nh3.ALLOWED_TAGS - {"area", "map"} | _MORE_TAGS,
        clean_content_tags={"script", "style", "title", "iframe", "object", "template"},
        attributes={
            "*": _ATTRIBUTES,
            "img": {"src", "alt"},
            "input": {"type", "value", "checked"},
            "ol": {"type"},
        },
        attribute_filter=_safe_attribute,
        set_tag_attribute_values={"input": {"disabled": ""}, "textarea": {"readonly": ""}},
        url_schemes={"data"},
        link_rel=None,
    )
    return (
        '<!DOCTYPE html>\n<html lang="pl"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{CONTENT_SECURITY_POLICY}">'
        f"<style>{css}</style></head><body>{body}</body></html>"
    )
