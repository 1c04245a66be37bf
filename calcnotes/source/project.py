"""The folder that a note may read. Every file goes through here, so nothing outside it is ever opened."""

from functools import cached_property
from hashlib import sha256
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import NamedTuple
from unicodedata import normalize

from calcnotes.diagnostics.model import did_you_mean, error
from calcnotes.diagnostics.spans import SourceText, Span
from calcnotes.diagnostics.system_faults import reason_of
from calcnotes.limits import Limits
from calcnotes.resources import shipped
from calcnotes.source.decoding import decode, file_name

LIBRARY_PREFIX = "calcnotes:"


class Located(NamedTuple):
    written: str
    at: Span
    path: Path


class Project:
    """Files are named by their POSIX path from the root, after `prefix` (which sets the library's files apart).

    A `snapshot` looks for each file and reads it once, so that a save in the meantime cannot give it two contents.
    """

    def __init__(self, root: Path, limits: Limits, prefix: str = "", snapshot: bool = False) -> None:
        self.root = root.resolve()
        self.limits = limits
        self.prefix = prefix
        self.opened: dict[Path, bytes] = {}
        # Each file, as many times as it has been needed.
        self.located: list[Located] = []
        self.texts: list[SourceText] = []
        self._snapshot = snapshot
        self._paths: dict[tuple[str, str], Path] = {}

    @cached_property
    def library(self) -> "Project":
        return self if self.prefix else Project(shipped("templates", "methods"), self.limits, LIBRARY_PREFIX)

    def fingerprint(self) -> str:
        """Of all that has been read, the library's methods included. How a text was saved does not count."""
        contents: dict[str, bytes] = {}
        for project in (self, self.library):
            contents |= {project.name_of(path): data for path, data in project.opened.items()}
            contents |= {own.name: own.text.encode() for own in project.texts}
        digest = sha256()
        for name, data in sorted((normalize("NFC", name), data) for name, data in contents.items()):
            digest.update(f"{name}\0{len(data)}\0".encode(errors="replace") + data)
        return digest.hexdigest()

    def attachments(self) -> dict[str, bytes]:
        """The project's own files that have been read, from which the note can be built again."""
        texts = {own.name: own.text.encode() for own in self.texts}
        return dict(sorted((texts | {self.name_of(path): data for path, data in self.opened.items()}).items()))

    def locate(self, written: str, at: Span) -> Path:
        """The file that the author names at `at`: beside the file that names it, or else from the project's root."""
        key = written, at.source.name
        if not self._snapshot or key not in self._paths:
            self._paths[key] = self._look_for(written, at)
        self.located.append(Located(written, at, self._paths[key]))
        return self._paths[key]

    def _look_for(self, written: str, at: Span) -> Path:
        relative = PurePosixPath(written.strip().replace("\\", "/"))
        if relative.is_absolute() or PureWindowsPath(written).drive or "://" in written:
            raise error("file.outside", at, name=written)
        folder = (self.root / at.source.name.removeprefix(self.prefix)).parent
        beside = folder / relative
        try:
            if not beside.resolve().is_relative_to(self.root):
                raise error("file.outside", at, name=written)
            # macOS stores accents decomposed, in the name of a file and in those of its folders.
            decomposed = relative.parent / normalize("NFD", relative.name), normalize("NFD", str(relative))
            for start in (folder, self.root):
                for path in (start / own for own in (relative, *decomposed)):
                    if path.resolve().is_relative_to(self.root) and path.is_file():
                        return path.resolve()
            if beside.exists():
                raise error("file.not-a-file", at, name=written)
            listed = beside.parent.is_dir() and beside.parent.resolve().is_relative_to(self.root)
            neighbours = [path.name for path in beside.parent.iterdir()] if listed else []
        except (OSError, ValueError, RuntimeError):
            neighbours = []
        raise error("file.missing", at, name=written, hint=did_you_mean(relative.name, neighbours, 0.75))

    def name_of(self, path: Path) -> str:
        return self.prefix + file_name(path.relative_to(self.root).as_posix())

    def read_bytes(self, path: Path, at: Span) -> bytes:
        if self._snapshot and path in self.opened:
            return self.opened[path]
        try:
            with path.open("rb") as file:
                data = file.read(self.limits.source_bytes + 1)
        except OSError as fault:
            raise error("file.unreadable", at, name=self.name_of(path), reason=reason_of(fault)) from None
        if len(data) > self.limits.source_bytes:
            raise error("limit.file-size", at, name=self.name_of(path), most=self.limits.source_bytes // 1_000_000)
        self.opened[path] = data
        return data

    def read_text(self, path: Path, at: Span) -> SourceText:
        self.texts.append(decode(self.read_bytes(path, at), self.name_of(path)))
        return self.texts[-1]
