"""Saving a sweep's archive."""

from __future__ import annotations

import json
import os
import uuid
import warnings
import zipfile
from pathlib import Path

import requests

from ._server import Error, Server, call

CHUNK_BYTES = 1 << 16


def save_archive(server: Server, route: str, path: str | os.PathLike[str]) -> Path:
    """Download an archive as it is sent, and warn of its cautions. A failure leaves what was at the path as it is."""
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"{target} is a directory; give the file's name too, such as {target / 'sweep.zip'}")
    partial = target.resolve().with_name(f".waggle-{uuid.uuid4().hex}")
    try:
        with partial.open("xb") as file, call(server, "GET", route, stream=True) as response:
            for chunk in response.iter_content(CHUNK_BYTES):
                file.write(chunk)
        cautions = _cautions_in(partial)
        partial.replace(target.resolve())
    except (requests.RequestException, zipfile.BadZipFile):
        raise Error(f"the archive from {server.url} did not arrive whole; try again, and see its log") from None
    except FileNotFoundError as cause:
        raise FileNotFoundError(cause.errno, cause.strerror, str(target)) from None
    finally:
        partial.unlink(missing_ok=True)
    for caution in cautions:
        warnings.warn(caution, stacklevel=3)
    return target


def _cautions_in(path: Path) -> list[str]:
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name.endswith("/sweep.json"):
                return list(json.loads(archive.read(name))["cautions"])
    raise zipfile.BadZipFile("it has no sweep.json")
