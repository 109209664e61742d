"""Results shared between workers. The cache only saves time: whatever goes wrong with it, answers stay right."""

import json
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import IO, Any

import numpy as np
from cachelib.serializers import BaseSerializer
from flask import Flask
from flask_caching import Cache

import cokesim
from cokesim.base.folders import private_folder, source_hash
from cokesim.inputs import Settings
from cokesim.oven.cycle import Start
from cokesim.oven.result import Result, replay, simulate
from cokesim.scenario import Scenario

MOST_BYTES = 200_000_000
BLOCK = 4096  # what the smallest file takes on disk
CHECKSUM_BYTES = 32
LIFETIME = 7 * 24 * 3600  # s
REST_AFTER_FAULT = 5.0  # s
MODEL = source_hash(Path(cokesim.__file__).parent)
log = logging.getLogger("cokesim")


class RawBytes(BaseSerializer):
    """Stores bytes as they are. The library's default is pickle, which would run whatever is put in the cache."""

    def dumps(self, value: bytes, *args: Any, **kwargs: Any) -> bytes:
        return value

    def loads(self, bvalue: bytes, *args: Any, **kwargs: Any) -> bytes:
        return bvalue

    def dump(self, value: Any, f: IO[bytes], *args: Any, **kwargs: Any) -> None:
        f.write(value)

    def load(self, f: IO[bytes], *args: Any, **kwargs: Any) -> bytes:
        return f.read()


def _checksum(key: str, value: bytes) -> bytes:
    return sha256(key.encode() + value).digest()


class Store:
    """Flask-Caching, with a checksum on each entry, a bound in bytes, and no errors passed on."""

    def __init__(self, server: Flask, redis_url: str = "") -> None:
        self.folder = None if redis_url else private_folder("results")
        config: dict[str, Any] = {"CACHE_TYPE": "NullCache", "CACHE_NO_NULL_WARNING": True}
        if redis_url:
            patience = {"socket_timeout": 0.2, "socket_connect_timeout": 0.2}
            config = {"CACHE_TYPE": "RedisCache", "CACHE_REDIS_URL": redis_url, "CACHE_OPTIONS": patience}
        elif self.folder:
            # The library's own threshold counts files, and miscounts them between workers.
            config = {"CACHE_TYPE": "FileSystemCache", "CACHE_DIR": str(self.folder), "CACHE_THRESHOLD": 0}
        else:
            log.warning("No private cache folder could be made, so nothing is cached. Set COKESIM_CACHE_DIR.")
        if redis_url or self.folder:
            config |= {"CACHE_SERIALIZER": RawBytes, "CACHE_DEFAULT_TIMEOUT": LIFETIME, "CACHE_KEY_PREFIX": "cokesim:"}
        with server.app_context():
            self.backend = Cache(server, config=config).cache
        self.resting_until = 0.0
        self.written = 0  # bytes since the folder was last pruned
        self.pruning: threading.Thread | None = None
        if self.folder:
            prune(self.folder)

    def _try(self, action: Callable[[], Any]) -> Any:
        """What the action gives, or None if it fails. After a fault the cache is left alone for a while."""
        if time.monotonic() < self.resting_until:
            return None
        try:
            # The library would keep trying a locked folder for ten seconds. A deleted one is made anew.
            if self.folder and private_folder(self.folder.name) is None:
                raise PermissionError(f"{self.folder} is not writable, or not private")
            return action()
        except Exception as error:  # each backend has its own kinds
            log.warning("The cache is out of use for %.0f s: %s", REST_AFTER_FAULT, error)
            self.resting_until = time.monotonic() + REST_AFTER_FAULT
            return None

    def get(self, key: str) -> bytes | None:
        entry = self._try(lambda: self.backend.get(key))
        if not entry:
            return None
        checksum, value = entry[:CHECKSUM_BYTES], entry[CHECKSUM_BYTES:]
        return value if checksum == _checksum(key, value) else None

    def put(self, key: str, value: bytes) -> None:
        stored = self._try(lambda: self.backend.set(key, _checksum(key, value) + value))
        if stored is False:  # as on a full disk
            self.resting_until = time.monotonic() + REST_AFTER_FAULT
        self.written += len(value) + BLOCK
        if self.folder and self.written > MOST_BYTES / 20:
            self.written = 0
            self._prune_later(self.folder)

    def _prune_later(self, folder: Path) -> None:
        """Listing a full folder takes most of a second, so a request waits only if the last pruning is still going."""
        if self.pruning:
            self.pruning.join()
        pruning = threading.Thread(target=prune, args=(folder,), daemon=True)
        pruning.start()
        self.pruning = pruning


def prune(folder: Path) -> None:
    """Deletes the oldest entries until the rest leave a fifth of the room free. Others may write or prune meanwhile."""
    entries, room = [], 0.8 * MOST_BYTES
    with suppress(OSError):
        for entry in os.scandir(folder):
            with suppress(FileNotFoundError):
                entries.append((entry.stat(), entry))
        for status, entry in sorted(entries, key=lambda pair: -pair[0].st_mtime):
            room -= status.st_size + BLOCK
            if room < 0:
                Path(entry).unlink(missing_ok=True)


_stores: list[Store] = []


def _redis_url() -> str:
    """The address of Redis. It is empty unless Redis is asked for and can be used."""
    if url := os.environ.get("COKESIM_REDIS_URL", ""):
        try:
            from redis import ConnectionPool

            ConnectionPool.from_url(url)  # reads the address, but does not connect
            return url
        except ImportError:
            cause = 'it needs the redis extra: pip install ".[redis]"'
        except ValueError:
            cause = "it is not like redis://cache:6379"  # not repeated, since it may hold a password
        log.warning("COKESIM_REDIS_URL is not used, since %s. Results are cached on this machine.", cause)
    return ""


def attach(server: Flask) -> None:
    _stores[:] = [Store(server, _redis_url())]


def key_of(*parts: Settings | str) -> str:
    """A key for what follows from these parts. It changes with the model's source, so no old result is reused."""
    texts = [json.dumps(part.values()) if isinstance(part, Settings) else part for part in parts]
    return sha256(json.dumps([MODEL, *texts]).encode()).hexdigest()


def get(key: str) -> bytes | None:
    return _stores[0].get(key)


def put(key: str, value: bytes) -> None:
    _stores[0].put(key, value)


def simulated(scenario: Scenario) -> Result:
    """The scenario's Result. The cache holds only its periodic start, from which one cycle gives all the rest."""
    key = key_of("start", scenario)
    if known := get(key):
        numbers = np.frombuffer(known, "<f8")
        return replay(scenario, Start(numbers[2:], float(numbers[0]), float(numbers[1])))
    result = simulate(scenario)
    start = result.start
    put(key, np.array([start.gas_flow, start.cycle_time, *start.wall], "<f8").tobytes())
    return result
