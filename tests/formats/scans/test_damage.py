import random
import struct
import zlib
from contextlib import suppress

import pikepdf
import pytest

from formats.errors import FormatError
from formats.i18n import language
from formats.scans.checking import check_record
from formats.scans.files import read_here, read_scan, write_here, write_scan
from formats.scans.values import accepted_changes
from tests.formats.scan_files import OBLIGATORY, SUFFIXES, blank_scan
from tests.shared import shared


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_file_cut_short_is_called_damaged_and_left_alone(tmp_path, suffix):
    whole, path = shared(f"data/scans/complete.{suffix}").read_bytes(), tmp_path / "scan"
    for size in (12, len(whole) // 2, len(whole) - 100):
        path.write_bytes(whole[:size])
        with language("en"), pytest.raises(FormatError, match="The file is damaged: "):
            write_scan(path, path, OBLIGATORY)
        assert path.read_bytes() == whole[:size]


def test_loops_bombs_and_entities_are_refused(tmp_path):
    looped = blank_scan(tmp_path / "loop.tif")
    data = bytearray(looped.read_bytes())
    struct.pack_into("<I", data, 10 + 12 * data[8], 8)
    looped.write_bytes(data)
    entities = blank_scan(tmp_path / "dtd.tif", tiffinfo={700: b'<!DOCTYPE x [<!ENTITY a "b">]><x>&a;</x>'})
    with pikepdf.open(blank_scan(tmp_path / "bomb.pdf"), allow_overwriting_input=True) as pdf:
        bomb = zlib.compress(b"<a>" + b" x" * 10_000_000)
        pdf.Root.Metadata = pdf.make_stream(bomb, Filter=pikepdf.Name.FlateDecode)
        pdf.save(fix_metadata_version=False)
    (tmp_path / "empty.tif").touch()
    refused = {
        looped: "loop",
        entities: "DTD",
        tmp_path / "bomb.pdf": "8 MB",
        tmp_path / "empty.tif": "not a TIFF",
    }
    for path, reason in refused.items():
        with language("en"), pytest.raises(FormatError, match=reason):
            read_scan(path)
    with pytest.raises(FileNotFoundError):
        read_scan(tmp_path / "absent.tif")


@pytest.mark.parametrize(("suffix", "rounds"), [("tif", 150), ("jpg", 150), ("pdf", 80), ("djvu", 20)])
def test_a_mangled_file_is_read_or_refused(tmp_path, suffix, rounds):
    """In this process, since the sandbox would turn any other exception into a refusal too."""
    chance, whole = random.Random(7), shared(f"data/scans/complete.{suffix}").read_bytes()
    path, changes, read = tmp_path / "scan", accepted_changes(OBLIGATORY | {"History.When": "2020"}), 0
    for _round in range(rounds):
        data = bytearray(whole)
        for _byte in range(chance.choice([1, 2, 8])):
            position = chance.choice(
                [chance.randrange(400), -chance.randrange(1, 900), chance.randrange(len(data))]
            )
            data[position] = chance.choice([0, 1, 255, 48, chance.randrange(256)])
        path.write_bytes(data)
        with suppress(FormatError):
            scan = read_here(path)
            check_record(scan.format, scan.record)
            read += 1
            assert write_here(path, tmp_path / "written", changes).scan.record["ImageNumber"] == 7001
    assert 0 < read < rounds
