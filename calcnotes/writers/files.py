"""Puts finished files in place: all of them or none, and never over a source."""

import errno
import os
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from calcnotes.diagnostics.model import error
from calcnotes.diagnostics.spans import whole_file
from calcnotes.diagnostics.system_faults import reason_of
from calcnotes.interrupts import uninterrupted


def write_files(files: Mapping[Path, bytes], sources: Collection[Path]) -> None:
    """Each file is written beside its place first. If one cannot take its place, those that did are put back."""
    with uninterrupted() as heed_ctrl_c:
        _write(files, sources, heed_ctrl_c)


def _write(files: Mapping[Path, bytes], sources: Collection[Path], heed_ctrl_c: Callable[[], None]) -> None:
    drafts: dict[Path, Path] = {}
    earlier: dict[Path, bytes | None] = {}
    new_folders: list[Path] = []
    current = Path()
    try:
        for current in files:
            heed_ctrl_c()
            if current.is_dir():
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
            if current.exists() and any(current.samefile(source) for source in sources):
                raise error("file.is-source", whole_file(str(current)), name=str(current))
        for current, content in files.items():
            new_folders[:0] = takewhile(lambda folder: not folder.exists(), current.parents)
            current.parent.mkdir(parents=True, exist_ok=True)
            drafts[current] = _draft_of(current)
            drafts[current].write_bytes(content)
            heed_ctrl_c()
        for current, draft in drafts.items():
            before = current.read_bytes() if current.is_file() else None
            draft.replace(current)
            earlier[current] = before
            heed_ctrl_c()
    except BaseException as fault:
        for path, before in earlier.items():
            _restore(path, before)
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
        for folder in new_folders:
            with suppress(OSError):
                folder.rmdir()
        if isinstance(fault, OSError):
            raise error(
                "file.unwritable", whole_file(str(current)), name=str(current), reason=reason_of(fault)
            ) from None
        raise


def _draft_of(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}.part")


def _restore(path: Path, content: bytes | None) -> None:
    with suppress(OSError):
        if content is None:
            path.unlink()
        else:
            _draft_of(path).write_bytes(content)
            _draft_of(path).replace(path)
