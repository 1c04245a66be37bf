"""What one evaluation leaves for another of the same note: its units, and what it has read."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import field, replace
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from calcnotes.diagnostics.spans import SourceText, Span
from calcnotes.engine.terms import Setting
from calcnotes.records import record
from calcnotes.source.note import Known, Note
from calcnotes.source.project import LIBRARY_PREFIX

T = TypeVar("T")


@record
class Session:
    """`methods` holds each method under its file and under each path that has named it; `outlines` outlives a save."""

    setting: Setting
    methods: dict[Span | Path, Note] = field(default_factory=dict)
    outlines: Known = field(default_factory=dict)
    quotation_numbers: Iterator[int] = field(default_factory=count)
    _readings: dict[str, tuple[SourceText, dict[Hashable, Any]]] = field(default_factory=dict)

    def read_once(self, at: Span, form: Hashable, read: Callable[[], T]) -> T:
        """What `read` makes of the text at `at`, kept until its file is replaced. A fault is not kept."""
        source = at.source
        known = self._readings.get(source.name)
        if known is None or known[0] is not source:
            known = self._readings[source.name] = (source, {})
        readings, key = known[1], (at.start, at.end, form)
        if key not in readings:
            readings[key] = read()
        reading: T = readings[key]
        return reading

    def resumed(self) -> "Session":
        """For an evaluation that must report all its faults: a method that may bring some is loaded again."""
        sound = {key: own for key, own in self.methods.items() if not (own.diagnostics or own.front.text("units"))}
        return self if len(sound) == len(self.methods) else replace(self, methods=sound)

    def after_a_save(self) -> "Session":
        """The project's own methods are to be looked for again. The library's files do not change."""

        def is_shipped(key: Span | Path) -> bool:
            return not isinstance(key, Span) or key.source.name.startswith(LIBRARY_PREFIX)

        return replace(
            self, methods={key: own for key, own in self.methods.items() if own.project.prefix and is_shipped(key)}
        )
