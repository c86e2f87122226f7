"""Published data, pinned by checksum: from ``PETABKIT_DATA`` if that is set, and otherwise downloaded once."""

from __future__ import annotations

import hashlib
import os
import urllib.request
from dataclasses import dataclass
from pathlib import Path

from petabkit.errors import Fault, InputError
from petabkit.files import check_size
from petabkit.resources import cache_folder

_TIMEOUT = 20


class DataUnavailable(InputError):
    """The message says where the file comes from and where to put it."""


@dataclass(frozen=True)
class PublishedFile:
    name: str
    """Its path below the data folder."""
    url: str
    sha256: str | None
    """None for a file that is pinned by its commit alone."""


def on_github(name: str, repository: str, commit: str, path: str, sha256: str | None) -> PublishedFile:
    return PublishedFile(name, f"https://raw.githubusercontent.com/{repository}/{commit}/{path}", sha256)


def fetch(file: PublishedFile) -> Path:
    """The local path of a file whose checksum is right. Raises ``DataUnavailable``."""
    if local := os.environ.get("PETABKIT_DATA"):
        path = Path(local) / file.name
        if not path.is_file():
            raise DataUnavailable(f"{path} is missing. Download {file.url} to there, or unset PETABKIT_DATA.")
        if file.sha256 and hashlib.sha256(path.read_bytes()).hexdigest() != file.sha256:
            raise DataUnavailable(f"{path} is not the published file: its checksum differs. Get it from {file.url}.")
        return path
    import pooch

    path = cache_folder() / "data" / file.name
    pooch.get_logger().setLevel("ERROR")
    try:
        pooch.retrieve(file.url, file.sha256, path.name, path.parent, downloader=pooch.HTTPDownloader(timeout=_TIMEOUT))
    except (OSError, ValueError) as error:
        failed = f"the transfer failed: {type(error).__name__}"
        cause = "what arrived has the wrong checksum" if "hash" in str(error) else failed
        raise DataUnavailable(
            f"{file.url} could not be downloaded ({cause}). Save it as {path}, or as {file.name} in a folder that "
            "PETABKIT_DATA names."
        ) from None
    return path


def read_url(url: str, limit: int) -> bytes:
    """A file that a problem names by URL."""
    import http.client

    if not url.lower().startswith(("http://", "https://")):
        raise InputError(Fault("only http and https URLs are followed.", url))
    try:
        with urllib.request.urlopen(url, timeout=_TIMEOUT) as response:
            data = response.read(limit + 1)
            check_size(len(data), limit, url)
            if response.length:
                raise OSError("the transfer broke off")
    except (OSError, http.client.HTTPException) as error:
        raise InputError(Fault(f"could not be downloaded ({error}).", url)) from None
    return data
