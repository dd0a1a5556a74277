"""Where the bytes lie: a folder, or a bucket. Records reach them through `office.store`."""

from functools import cache
from pathlib import Path

from django.conf import settings

from office.storage.base import Storage
from office.storage.folder import Folder


def storage() -> Storage:
    if settings.S3_URL:
        return _bucket(settings.S3_URL, settings.S3_REGION, settings.S3_ACCESS_KEY, settings.S3_SECRET_KEY)
    return Folder(Path(settings.DATA_FOLDER, "files"))


@cache
def _bucket(url: str, region: str, access_key: str, secret_key: str) -> Storage:
    from office.storage.bucket import Bucket

    return Bucket(url, region, access_key, secret_key)
