"""Where traces are written, so that a failed write never destroys an older file."""

from __future__ import annotations

import os
from contextlib import suppress
from itertools import count

from bjdebug.traces.blocks import BlockFile
from bjdebug.traces.format import TraceError


class Destination:
    """A free path is written directly. A taken one is replaced only by `commit`, from a file beside it."""

    def __init__(self, path: str) -> None:
        self._path = path
        if os.path.isdir(path):
            raise TraceError(f"cannot write {path}: it is a folder")
        if os.path.exists(path) and not os.path.isfile(path):
            raise TraceError(f"cannot write {path}: it is not a regular file")
        stem, extension = os.path.splitext(path)
        for attempt in count():
            name = f"{stem}.partial{attempt if attempt > 1 else ''}{extension}" if attempt else path
            try:
                self.file = BlockFile(open(name, "x+b", buffering=0), name)  # noqa: SIM115 - closed by `commit`
            except FileExistsError:
                continue
            except OSError as error:
                raise TraceError(f"cannot write {path}: {error.strerror}") from None
            break

    def commit(self) -> str:
        self.file.close()
        try:
            os.replace(self.file.name, self._path)
        except OSError as error:
            raise TraceError(f"cannot replace {self._path} with {self.file.name}: {error.strerror}") from None
        return self._path

    def discard(self) -> None:
        self.file.close()
        with suppress(OSError):
            os.remove(self.file.name)


def temporary_file() -> BlockFile:
    """It has no name in any folder, so nothing is left behind even if the process is killed."""
    import tempfile

    try:
        return BlockFile(tempfile.TemporaryFile(buffering=0), "the temporary trace")
    except OSError as error:
        raise TraceError(f"cannot create a temporary trace: {error.strerror}") from None
