"""Pictures kept in the user's cache folder under a digest of all that they depend on. Any fault is only a miss."""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import astuple, fields, is_dataclass
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from tempfile import mkstemp

from platformdirs import user_cache_path

from calcnotes.engine.figures import geometry
from calcnotes.engine.figures.result import Drawing, Plot, Wording
from calcnotes.figures.lettering import Line
from calcnotes.figures.picture import Picture
from calcnotes.interrupts import uninterrupted
from calcnotes.quantities import numbers

_Texts = Mapping[Wording, tuple[Line, ...]]
# A preview draws some figures anew at each save. Those used least lately are dropped.
MOST_PICTURES = 2000
_WRITES_BETWEEN_PRUNINGS = 200
_writes = count()


def cached(content: Plot | Drawing, texts: _Texts, settings: tuple[str, ...], make: Callable[[], Picture]) -> Picture:
    try:
        key = _digest(repr((_plain(content, texts), settings, _code(isinstance(content, Plot)))))
        path = Path(os.environ.get("CALCNOTES_CACHE") or user_cache_path("calcnotes")) / "figures" / f"{key}.json"
    except (OSError, RuntimeError):
        return make()
    with suppress(OSError, ValueError, TypeError):
        seal, _, body = path.read_text(encoding="utf-8").partition("\n")
        if seal == _digest(key + body):
            found = Picture(*json.loads(body))
            with suppress(OSError):
                os.utime(path)
            return found
    picture = make()
    body = json.dumps(astuple(picture))
    with suppress(OSError), uninterrupted():
        _write(path, f"{_digest(key + body)}\n{body}")
        if next(_writes) % _WRITES_BETWEEN_PRUNINGS == 0:
            _prune(path.parent)
    return picture


def _digest(text: str) -> str:
    return sha256(text.encode(errors="surrogatepass")).hexdigest()


def _plain(item: object, texts: _Texts) -> object:
    """The content with its text as it prints, so that a changed `{{ }}` counts and a moved line does not."""
    if isinstance(item, Wording):
        return texts[item]
    if is_dataclass(item):
        return type(item).__name__, [_plain(getattr(item, field.name), texts) for field in fields(item)]
    return [_plain(own, texts) for own in item] if isinstance(item, tuple) else item


@cache
def _code(plots: bool) -> list[str]:
    """Digests of the code that draws. matplotlib's version is read from its file, to avoid importing it."""
    files = [*sorted(Path(__file__).parent.glob("*.py")), Path(geometry.__file__), Path(numbers.__file__)]
    if plots and (spec := find_spec("matplotlib")) and spec.origin:
        files += Path(spec.origin).parent.glob("_version.py")
    return [sha256(file.read_bytes()).hexdigest() for file in files]


def _prune(folder: Path) -> None:
    entries = list(folder.glob("*.json"))
    if len(entries) > MOST_PICTURES:
        for path in sorted(entries, key=lambda own: own.stat().st_mtime)[:-MOST_PICTURES]:
            path.unlink(missing_ok=True)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, temporary = mkstemp(dir=path.parent, suffix=".part")
    try:
        with os.fdopen(handle, "w", encoding="utf-8") as file:
            file.write(text)
        Path(temporary).replace(path)
    finally:
        Path(temporary).unlink(missing_ok=True)
