"""The known monthly series in every format."""

import bz2
import gzip
import json
import lzma
import tarfile
import zipfile
from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyreadstat
from scipy.io import savemat

from tests.io.books import workbook
from tests.io.known import ROW, dates, text, values

R_FILES = Path(__file__).parent / "r"
CSV = text("month,level", ROW).encode()
FRAME = pd.DataFrame({"month": dates(), "level": values()})


def written(write):
    write(buffer := BytesIO())
    return buffer.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def tarred(name, content):
    with tarfile.open(fileobj=(buffer := BytesIO()), mode="w") as archive:
        entry = tarfile.TarInfo(name)
        entry.size = len(content)
        archive.addfile(entry, BytesIO(content))
    return buffer.getvalue()


def by_readstat(write, **keywords):
    with TemporaryDirectory() as folder:
        write(FRAME, path := Path(folder) / "file", **keywords)
        return path.read_bytes()


@cache
def every_format():
    rows = [["month", "level"], *zip(dates().to_pydatetime(), values(), strict=True)]
    days = np.array([day.toordinal() + 366.0 for day in dates()])
    records = [{"month": f"{day:%Y-%m}", "level": value} for day, value in rows[1:]]
    heading = "@attribute series_name string\n@attribute start date\n@frequency monthly\n@data\n"
    return {
        "csv": CSV,
        "gzip": gzip.compress(CSV, mtime=0),
        "bzip2": bz2.compress(CSV),
        "xz": lzma.compress(CSV),
        "zip": zipped({"a.csv": CSV}),
        "tar.gz": gzip.compress(tarred("a.csv", CSV), mtime=0),
        **{kind: workbook(kind, {"a": rows}) for kind in ("xlsx", "xls", "ods")},
        "a zipped workbook": zipped({"a.xlsx": workbook("xlsx", {"a": rows})}),
        "parquet": FRAME.to_parquet(),
        "feather": written(FRAME.to_feather),
        "stata": written(lambda file: FRAME.to_stata(file, write_index=False)),
        "sav": by_readstat(pyreadstat.write_sav),
        "zsav": by_readstat(pyreadstat.write_sav, compress=True),
        "xpt": by_readstat(pyreadstat.write_xport),
        "rds": (R_FILES / "monthly.rds").read_bytes(),
        "bare rds": gzip.decompress((R_FILES / "monthly.rds").read_bytes()),
        "mat": written(lambda file: savemat(file, {"time": days, "level": values(), "rate": 5})),
        "mat 4": written(lambda file: savemat(file, {"time": days, "level": values()}, format="4")),
        "mat with a structure": written(lambda file: savemat(file, {"s": {"time": days, "level": values()}})),
        "npy": written(lambda file: np.save(file, FRAME.to_records(index=False))),
        "npz": written(lambda file: np.savez_compressed(file, month=dates().to_numpy(), level=values())),
        "json": json.dumps({"data": records}).encode(),
        "jsonl.gz": gzip.compress("\n".join(map(json.dumps, records)).encode(), mtime=0),
        "tsf": f"{heading}T1:2019-01-01 00-00-00:{','.join(map(str, values()))}\n".encode(),
    }
