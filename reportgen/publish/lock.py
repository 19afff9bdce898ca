"""Lets one build at a time change a folder. The system frees the lock of a build that is killed."""

import contextlib
import errno
import os
import sys
from collections.abc import Iterator
from pathlib import Path

if sys.platform == "win32":
    import msvcrt

    def _wait_for(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)

else:
    import fcntl

    def _wait_for(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX)


def _take(path: Path, descriptor: int) -> bool:
    """Wait for the lock. It is worth nothing if its last holder has meanwhile removed the file."""
    try:
        _wait_for(descriptor)
    except OSError as error:
        return error.errno != errno.EDEADLK  # Windows tired of waiting; or else a network drive has no locks
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold the lock file at `path`, which is removed afterwards."""
    flags = os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0)
    while not _take(path, descriptor := os.open(path, flags, 0o666)):
        os.close(descriptor)
    try:
        yield
    finally:
        if sys.platform == "win32":  # an open file cannot be removed there, so one that is awaited stays
            os.close(descriptor)
            with contextlib.suppress(OSError):
                path.unlink()
        else:
            with contextlib.suppress(OSError):
                path.unlink()
            os.close(descriptor)
