"""Writes a file so that the old one stays until the new one is whole."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ordmat_core.errors import FilePath, InputError


def check_writable(path: FilePath) -> None:
    """Fail before long work rather than after it."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write it: it is a folder")
    if not (folder := target.resolve().parent).is_dir() and not target.exists():
        raise InputError(f"{path}: cannot write it: its folder does not exist")
    if not os.access(target if target.exists() else folder, os.W_OK):
        raise InputError(f"{path}: cannot write it: permission denied")


def beside(target: Path) -> Path:
    """A fresh hidden name in the same folder, from which a rename is atomic."""
    return target.with_name(f".{target.name[:100]}.{uuid.uuid4().hex[:8]}.partial")


@contextmanager
def writing(path: FilePath) -> Iterator[None]:
    """Turn the system's error into one that names what the user asked to write."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror or error}") from error


@contextmanager
def replacing(path: FilePath) -> Iterator[BinaryIO]:
    check_writable(path)
    if os.path.exists(path) and not os.path.isfile(path):  # A pipe or a device.
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(path).resolve()
    partial = beside(target)
    try:
        with writing(path):
            with open(partial, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            os.replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)
