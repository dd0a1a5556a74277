"""Reading variables. A wrong value stops the start, with its mend."""

import os
from collections.abc import Collection
from urllib.parse import urlsplit


def number(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not (value.isascii() and value.isdecimal() and int(value) > 0):
        raise SystemExit(f"{name} is “{value}”. Give a whole number above zero, such as {default}.")
    return int(value)


def choice(name: str, *allowed: str) -> str:
    """The first of `allowed` is the default."""
    value = os.environ.get(name, "").strip().lower() or allowed[0]
    if value not in allowed:
        raise SystemExit(f"{name} is “{value}”. Give one of: {', '.join(allowed)}.")
    return value


def address(name: str, schemes: Collection[str], example: str) -> str:
    """The error leaves the value out, since it may hold a password."""
    value = os.environ.get(name, "").strip()
    try:
        parts = urlsplit(value)
        is_sound = parts.scheme in schemes and parts.port != 0
    except ValueError:
        is_sound = False
    if value and not is_sound:
        raise SystemExit(f"{name} must look like {example}, with special characters percent-encoded.")
    return value
