"""No file, however small or damaged, takes the process down or its memory."""

import bz2
import gzip
import json
import random
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from io import BytesIO

import numpy as np
import pytest

from acfcore import SeriesError, read
from acfcore.io.formats import isolation
from tests.io.formats.files import every_format, written, zipped
from tests.io.known import assert_gives, dates

LONG = b"note " * 6000
# What R writes for 1:2e9, which it keeps as a rule and not as values.
COMPACT = "238 2 1 262153 14 compact_intseq 2 1 262153 4 base 2 13 1 13 254 14 3 2000000000 1 1 254"
CAPPED = """
import pathlib, resource, sys
import acfcore
resource.setrlimit(resource.RLIMIT_DATA, (3 * 2**29, 3 * 2**29))
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    try:
        print(path.name, "gave", len(acfcore.read(path).series()))
    except acfcore.SeriesError as error:
        print(path.name, error)
"""


def members(content):
    with zipfile.ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repeated_in_ods(cell):
    parts = members(every_format()["ods"])
    row = (
        b'<table:table-row table:number-rows-repeated="500000"><table:table-cell office:value-type="string">'
    )
    row += b"<text:p>%s</text:p></table:table-cell></table:table-row></table:table>" % cell
    return zipped(parts | {"content.xml": parts["content.xml"].replace(b"</table:table>", row)})


def shared_in_xlsx(cell):
    parts, sheet = members(every_format()["xlsx"]), "xl/worksheets/sheet1.xml"
    rows = b"".join(b'<row r="%d"><c r="A%d" %s</c></row>' % (n, n, cell) for n in range(40, 100_000))
    parts[sheet] = parts[sheet].replace(b"</sheetData>", rows + b"</sheetData>")
    return zipped(parts | {"xl/sharedStrings.xml": b"<sst><si><t>%s</t></si></sst>" % LONG})


def bombs():
    huge = written(
        lambda file: np.lib.format.write_array_header_1_0(
            file, {"descr": "<f8", "fortran_order": False, "shape": (10**10,)}
        )
    )
    labelled = [{"name": LONG.decode(), "data": [1] * 100_000}] * 2
    return {
        "repeated text.ods": repeated_in_ods(LONG),
        "repeated spaces.ods": repeated_in_ods(b'a<text:s text:c="30000"/>'),
        "shared text.xlsx": shared_in_xlsx(b't="s"><v>0</v>'),
        "shared text, oddly spelt.xlsx": shared_in_xlsx(b't = "s"><v>0</v>'),
        "members.gz": gzip.compress(bytes(2**24)) * 200,
        "members.bz2": bz2.compress(bytes(2**22)) * 800,
        "large.zip": zipped({"a.csv": bytes(101 * 2**20)}),
        "declared.npy": huge,
        "one to two billion.rds": b"A\n3\n262658\n197888\n5\nUTF-8\n"
        + "\n".join(COMPACT.split()).encode()
        + b"\n",
        "labels.json": json.dumps(labelled).encode(),
        "sparse.json": json.dumps([{f"k{n}": n} for n in range(20_000)]).encode(),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap.")
def test_small_files_that_would_unpack_to_gigabytes_are_refused_under_a_memory_cap(tmp_path):
    files = bombs()
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    run = subprocess.run([sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True, check=True)
    answers = run.stdout.splitlines()
    assert len(answers) == len(files)
    assert [line for line in answers if "would unpack" not in line and "cells" not in line] == []


def test_a_parser_that_hangs_or_dies_costs_only_its_own_file(monkeypatch):
    content = every_format()["xlsx"]
    read(content)
    isolation._idle[-1].process.kill()
    isolation._idle[-1].process.wait()
    assert_gives(read(content), dates())
    with monkeypatch.context() as patch:
        patch.setattr(isolation, "SECONDS", 0)
        patch.setattr(isolation, "SECONDS_A_MB", 0)
        with pytest.raises(SeriesError, match="took more than"):
            read(json.dumps([{"x": n % 7} for n in range(200_000)]).encode())
    assert_gives(read(content), dates())


def test_files_read_at_once_do_not_mix():
    files = [json.dumps({"x": [n, 1, 9, 4]}).encode() for n in range(20)]
    with ThreadPoolExecutor(4) as pool:
        assert [data.series().iloc[0] for data in pool.map(read, files)] == list(range(20))


def damaged(content, draw):
    # A checksum would catch damage to a zip file before its parser saw any.
    if content.startswith(b"PK") and draw.random() < 0.7:
        parts = members(content)
        name = max(draw.choices(list(parts), k=3), key=lambda name: len(parts[name]))
        return zipped(parts | {name: damaged(parts[name], draw)})
    content = bytearray(content[: draw.choice([None, None, None, draw.randrange(len(content) + 1)])])
    for _ in range(draw.randrange(1, 4)):
        at, size = draw.randrange(len(content) + 1), draw.randrange(1, 4)
        content[at : at + size] = draw.choices(b'\0\xff\x7f\x01019,:"[{\n', k=size)
    return bytes(content)


@pytest.mark.parametrize("kind", every_format())
def test_a_damaged_file_gives_a_series_or_a_series_error(kind):
    draw = random.Random(kind)
    for _ in range(12):
        with suppress(SeriesError):
            assert read(damaged(every_format()[kind], draw)).series().count() > 0
