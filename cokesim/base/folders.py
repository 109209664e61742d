"""Where cokesim keeps compiled code and cached results."""

import os
import sys
from hashlib import sha256
from pathlib import Path

from platformdirs import user_cache_path


def private_folder(name: str) -> Path | None:
    """A cache folder that only this user can write, or None if there is none.

    Cached files are loaded without checks, so a folder that others can write must not be used.
    """
    root = Path(os.environ.get("COKESIM_CACHE_DIR") or user_cache_path("cokesim", appauthor=False))
    folder = root / name
    try:
        if not folder.is_dir():
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.stat()
    except OSError:
        return None
    shared = sys.platform != "win32" and (status.st_uid != os.getuid() or status.st_mode & 0o077)
    return folder if not shared and os.access(folder, os.W_OK) else None


def source_hash(*sources: Path) -> str:
    """A hash of these files, and of the Python source under those that are folders."""
    digest = sha256()
    for source in sources:
        for path in sorted(source.rglob("*.py")) or [source]:
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
