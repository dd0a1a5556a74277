"""An S3-compatible bucket."""

import io
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import urlsplit

import boto3
from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from office.storage.base import side_by_side

BUFFER = 2**18


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except (ClientError, BotoCoreError, Boto3Error) as error:
        # Only this answer means that a file is lost; any other fault may pass.
        is_missing = isinstance(error, ClientError) and error.response["Error"].get("Code") == "NoSuchKey"
        raise (FileNotFoundError if is_missing else ConnectionError)(f"S3: {error}") from error


class Bucket:
    def __init__(self, url: str, region: str, access_key: str, secret_key: str) -> None:
        """`url` is https://HOST/BUCKET, or https://HOST/BUCKET/PREFIX."""
        parts = urlsplit(url)
        self.name, _slash, prefix = parts.path.strip("/").partition("/")
        self.prefix = f"{prefix}/" if prefix else ""
        # The keys are always given, so that boto3 never looks for others on the network.
        self.client = boto3.Session(access_key, secret_key, region_name=region).client(
            "s3",
            endpoint_url=f"{parts.scheme}://{parts.netloc}",
            config=Config(
                s3={"addressing_style": "path"},
                connect_timeout=5,
                retries={"mode": "standard", "total_max_attempts": 3},
                max_pool_connections=32,
                # Several S3-compatible servers lack the newer checksum headers.
                request_checksum_calculation="when_required",
                response_checksum_validation="when_required",
            ),
        )

    @_as_os_errors()
    def take(self, name: str, source: Path) -> None:
        self.client.upload_file(str(source), self.name, self.prefix + name)
        source.unlink()

    def take_many(self, sources: Mapping[str, Path]) -> None:
        side_by_side(self.take, sources.keys(), sources.values())

    def open(self, name: str) -> BinaryIO:
        return io.BufferedReader(_Object(self.client, Bucket=self.name, Key=self.prefix + name), BUFFER)

    @contextmanager
    def local_path(self, name: str, scratch: Path) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(dir=scratch) as folder:
            path = Path(folder, "file")
            with self.open(name) as content, path.open("wb") as copy:
                shutil.copyfileobj(content, copy)
            yield path

    @_as_os_errors()
    def delete(self, names: Sequence[str]) -> None:
        # On a versioned bucket a plain delete only hides the file.
        for key in (self.prefix + name for name in names):
            pages = self.client.get_paginator("list_object_versions").paginate(Bucket=self.name, Prefix=key)
            versions = [
                item
                for page in pages
                for kind in ("Versions", "DeleteMarkers")
                for item in page.get(kind, [])
            ]
            for version in versions:
                if version["Key"] == key:
                    self.client.delete_object(Bucket=self.name, Key=key, VersionId=version["VersionId"])

    def names(self) -> Iterator[str]:
        with _as_os_errors():
            for page in self.client.get_paginator("list_objects_v2").paginate(
                Bucket=self.name, Prefix=self.prefix
            ):
                yield from (item["Key"].removeprefix(self.prefix) for item in page.get("Contents", []))

    @_as_os_errors()
    def probe(self) -> None:
        self.client.head_bucket(Bucket=self.name)


class _Object(io.RawIOBase):
    """Reads one response from start to end, and asks for another only after a seek."""

    _body: Any = None

    @_as_os_errors()
    def __init__(self, client: Any, **address: str) -> None:
        self._client, self._address = client, address
        response = client.get_object(**address)
        self._body, self._size = response["Body"], response["ContentLength"]
        self._position = self._body_position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        position = offset + {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self._size}[whence]
        if position < 0:
            raise OSError("negative seek position")
        self._position = position
        return position

    @_as_os_errors()
    def readinto(self, buffer: Any) -> int:
        if self._position >= self._size:
            return 0
        if self._position != self._body_position:
            self._body.close()
            self._body = self._client.get_object(**self._address, Range=f"bytes={self._position}-")["Body"]
        chunk = self._body.read(len(buffer))
        buffer[: len(chunk)] = chunk
        self._position = self._body_position = self._position + len(chunk)
        return len(chunk)

    def close(self) -> None:
        if self._body:
            self._body.close()
        super().close()
