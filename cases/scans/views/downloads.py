"""A batch's report and files."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.http import content_disposition_header

from cases.scans.models import BatchScan, ScanBatch
from formats.scans.sheets import write_report
from office import attachments, store
from office.web.responses import send_written


def send_report(request: HttpRequest, batch: ScanBatch) -> HttpResponseBase:
    results = [scan.result() for scan in batch.scans.order_by("name")]
    return send_written(request, f"skany-{batch.pk}.xlsx", lambda out: write_report(out, results))


class _Outlet(io.RawIOBase):
    def __init__(self) -> None:
        self.written: list[bytes] = []

    def write(self, data: Any) -> int:
        self.written.append(bytes(data))
        return len(data)

    def drained(self) -> bytes:
        written, self.written = self.written, []
        return b"".join(written)


def _zipped(scans: list[BatchScan]) -> Iterator[bytes]:
    outlet = _Outlet()
    with zipfile.ZipFile(outlet, "w") as archive:
        for scan in scans:
            with (
                store.open_file(attachments.stored_file(scan)) as content,
                archive.open(scan.name, "w", force_zip64=True) as member,
            ):
                while chunk := content.read(store.CHUNK):
                    member.write(chunk)
                    yield outlet.drained()
    yield outlet.drained()


def send_files(request: HttpRequest, batch: ScanBatch) -> HttpResponseBase:
    """Packed as it is sent, so that it begins at once however large the batch is."""
    scans = list(batch.scans.select_related("stored").defer("record").order_by("name"))
    disposition = content_disposition_header(True, f"skany-{batch.pk}.zip")
    return StreamingHttpResponse(
        _zipped(scans), content_type="application/zip", headers={"Content-Disposition": disposition}
    )
