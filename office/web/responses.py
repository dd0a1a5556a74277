"""Files as HTTP responses."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, BinaryIO

from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.http import content_disposition_header

from formats.printouts import Printout, write_pdf
from formats.text import single_line
from office import attachments, store
from office.models import Attachment

MEDIA_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".pdf": "application/pdf",
    ".tar": "application/x-tar",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".xml": "application/xml",
    ".zip": "application/zip",
}
_RANGE = re.compile(r"bytes=([0-9]{0,18})-([0-9]{0,18})")


class _Part:
    """A stretch of a stream, which Django closes with the response."""

    def __init__(self, stream: IO[bytes], start: int, length: int) -> None:
        self.stream, self.start, self.length = stream, start, length
        self.close = stream.close

    def __iter__(self) -> Iterator[bytes]:
        self.stream.seek(self.start)
        left = self.length
        while left and (chunk := self.stream.read(min(left, store.CHUNK))):
            left -= len(chunk)
            yield chunk


def send_file(
    request: HttpRequest, stream: IO[bytes], name: str, *, media_type: str = "", sha256: str = ""
) -> HttpResponseBase:
    """A download that never runs in the site's origin. With `sha256`, it can be resumed."""
    size = stream.seek(0, os.SEEK_END)
    start, end, status = 0, size, 200
    headers = {
        "Content-Type": media_type or MEDIA_TYPES.get(Path(name).suffix, "application/octet-stream"),
        "Content-Disposition": content_disposition_header(True, re.sub(r"[/\\]", "_", single_line(name))),
        "Content-Security-Policy": "sandbox; default-src 'none'",
    }
    if sha256:
        headers |= {"ETag": f'"{sha256}"', "Accept-Ranges": "bytes"}
        asked = _RANGE.fullmatch(request.headers.get("Range", ""))
        if (
            asked
            and any(asked.groups())
            and request.headers.get("If-Range", headers["ETag"]) == headers["ETag"]
        ):
            start = int(asked[1]) if asked[1] else max(size - int(asked[2]), 0)
            end = min(int(asked[2]) + 1, size) if asked[1] and asked[2] else size
            if start >= end:
                stream.close()
                return HttpResponse(status=416, headers={"Content-Range": f"bytes */{size}"})
            status, headers["Content-Range"] = 206, f"bytes {start}-{end - 1}/{size}"
    headers["Content-Length"] = str(end - start)
    return StreamingHttpResponse(_Part(stream, start, end - start), status=status, headers=headers)


def send_made(request: HttpRequest, name: str, make: Callable[[Path], object]) -> HttpResponseBase:
    """A download that `make(path)` writes now. It leaves nothing on disk."""
    with store.scratch_folder() as folder:
        path = folder / f"download{Path(name).suffix}"
        make(path)
        return send_file(request, path.open("rb"), name)


def send_printout(request: HttpRequest, name: str, printout: Printout) -> HttpResponseBase:
    return send_made(request, name, lambda path: write_pdf(printout, path))


def send_written(request: HttpRequest, name: str, write: Callable[[BinaryIO], object]) -> HttpResponseBase:
    """As `send_made`, for a writer that takes a stream."""

    def make(path: Path) -> None:
        with path.open("wb") as out:
            write(out)

    return send_made(request, name, make)


def send_attachment(request: HttpRequest, attachment: Attachment) -> HttpResponseBase:
    stored = attachments.stored_file(attachment)
    return send_file(request, attachments.open_for_download(stored), attachment.name, sha256=stored.sha256)
