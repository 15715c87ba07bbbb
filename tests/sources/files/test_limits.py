"""Past each limit comes a refusal, without the memory that reading on would take."""

import gzip
import io
import subprocess
import sys
import zipfile
from contextlib import suppress

import numpy as np
import pytest

from lmcore.core.errors import InputError
from lmcore.sources.files import load
from lmcore.sources.files.raw import limits
from tests.sources.files.tables import read, workbook
from tests.support import ROOT, noise

UNDER_A_CAP = """
import io, resource, sys
from lmcore.core.errors import InputError
from lmcore.sources.files import load

load(io.StringIO("1.5 2.5"))  # The libraries reserve their address space on first use.
with open("/proc/self/statm") as status:
    cap = int(status.read().split()[0]) * resource.getpagesize() + 400 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        print("read", len(load(path)))
    except InputError as error:
        print(error)
"""


def rewritten(kind, member, change):
    """A small workbook with one of its parts changed."""
    source = zipfile.ZipFile(io.BytesIO(workbook(kind, Data=[[1.5], [2.5]])))
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            with target.open(name, "w") as part:
                part.writelines(change(source.read(name)) if name.endswith(member) else [source.read(name)])
    return file.getvalue()


def far_cell(reference):
    row = reference.lstrip(b"ABCDEFX")
    cell = b'<row r="%s"><c r="%s"><v>1</v></c></row></sheetData>' % (row, reference)
    return rewritten("xlsx", "sheet1.xml", lambda xml: [xml.replace(b"</sheetData>", cell)])


def repeated(xml):
    xml = xml.replace(b"<table:table-row", b'<table:table-row table:number-rows-repeated="500000"')
    return [xml.replace(b"<table:table-cell", b'<table:table-cell table:number-columns-repeated="16000"')]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_every_limit_under_a_memory_cap(tmp_path):
    cases = {
        "rows.csv": (b"1\n" * 20_000_000, "2,000,000 rows"),
        "cells.csv": (b"1.5,2.5\n" * 99 + b"," * 30_000_000, "25,000,000 cells"),
        "spaced.txt": (b"1.5 2.5\n" * 99 + b"1 " * 30_000_000, "25,000,000 cells"),
        "columns.csv": ((b"1.5," * 20_000 + b"\n") * 3, "16,384 columns"),
        "ragged.csv": (b"1.5," * 16_000 + b"\n" + b"1.5,2.5\n" * 100_000, "25,000,000 cells"),
        "packed.gz": (gzip.compress(b"1\n" * 2**19, 1) * 1000, "100 MB"),
        "packed.xlsx": (rewritten("xlsx", "sheet1.xml", lambda xml: [xml, *[b" " * 2**20] * 301]), "300 MB"),
        "corner.xlsx": (far_cell(b"XFD1048576"), "10,000,000"),
        "range.xlsx": (far_cell(b"AA400000"), "10,000,000"),
        "repeats.ods": (rewritten("ods", "content.xml", repeated), "10,000,000"),
        "bytes.csv": (b"", "100 MB"),
    }
    for name, (content, _) in cases.items():
        (tmp_path / name).write_bytes(content)
    with (tmp_path / "bytes.csv").open("wb") as sparse:
        sparse.truncate(2**32)
    command = [sys.executable, "-c", UNDER_A_CAP, *(tmp_path / name for name in cases)]
    replies = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert replies.returncode == 0, replies.stderr
    for (name, (_, limit)), reply in zip(cases.items(), replies.stdout.splitlines(), strict=True):
        assert f"limit of {limit}" in reply, name


def test_the_row_limit_counts_rows_of_data(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 50)
    assert len(read("Title\nLevel\n" + "\n".join(map(str, noise(50))))) == 50
    with pytest.raises(InputError, match="limit of 50 rows"):
        read("\n".join(map(str, noise(51))))


def test_an_open_file_is_read_no_further_than_the_limit():
    class Endless:
        def read(self, size):
            return bytes(size)

    with pytest.raises(InputError, match="100 MB"):
        load(Endless())


def test_a_slow_workbook_is_given_up(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_SECONDS", 0)
    with pytest.raises(InputError, match="too long"):
        read(workbook("xlsx", Data=[[1.5]]))


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_damaged_workbook_gives_a_series_or_a_refusal(kind):
    whole = np.frombuffer(workbook(kind, Data=[[value] for value in noise(40).tolist()]), np.uint8)
    with pytest.raises(InputError):
        read(whole[:600].tobytes())
    for seed in range(5):
        damaged, rng = whole.copy(), np.random.default_rng(seed)
        damaged[rng.integers(8, len(whole), 20)] = rng.integers(256, size=20)
        with suppress(InputError):
            assert np.isfinite(read(damaged.tobytes())).all()
