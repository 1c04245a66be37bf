"""A note evaluated again and again, each time doing only what a save or a trial value has changed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from calcnotes.api.result import room_to_nest
from calcnotes.diagnostics.model import Diagnostic
from calcnotes.document import model as d
from calcnotes.document.compose import compose
from calcnotes.document.layouts import Later, Layouts
from calcnotes.document.math.tree import Line
from calcnotes.engine.evaluate import evaluate
from calcnotes.engine.memory import Memory
from calcnotes.engine.results import Evaluation
from calcnotes.engine.session import Session
from calcnotes.limits import Limits
from calcnotes.review.audit import audit, tolerance_of
from calcnotes.source import outline as o
from calcnotes.source.note import Known, Note, open_note
from calcnotes.version import __version__
from calcnotes.writers.html.mathml import math_element
from calcnotes.writers.html.page import HtmlWriter


class Drafts:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._chapters: Known = {}
        self._setting: object = None
        self._forget()

    def _forget(self) -> None:
        self._session: Session | None = None
        self._memory = Memory()
        self._audit_memory = Memory(evaluations=self._memory)
        self._layouts, self._lines = Layouts(postpones=True), Layouts()

    def evaluate(self, assignments: Sequence[str], in_place: bool = False) -> Evaluation:
        """What is kept from an earlier draft may have moved since. With `in_place`, every line number is true."""
        with room_to_nest():
            note = open_note(self.path, Limits(), self._chapters)
            # A registry cannot unlearn a unit, and what was read without one may read otherwise with it.
            setting = note.front.lang, _own_units(note)
            if setting != self._setting:
                self._setting = setting
                self._forget()
            earlier, self._memory.in_place = self._session and self._session.after_a_save(), in_place
            evaluation = evaluate(note, assignments, earlier=earlier, memory=self._memory)
        self._session = evaluation.session
        if any(map(_own_units, evaluation.session.methods.values())):
            # A method's unit is known only below its `use`, so such a note starts afresh each time.
            self._forget()
            if earlier:
                return self.evaluate(assignments)
        return evaluation

    def compose(self, evaluation: Evaluation) -> tuple[d.Document, list[Diagnostic]]:
        """The figures are drawn, and the audit is run, only as they are written."""
        self._layouts.turn()
        memory = self._audit_memory
        document, diagnostics = compose(
            evaluation, lambda: audit(evaluation, tolerance_of(evaluation), memory), layouts=self._layouts
        )
        # A block that was kept has not read its methods again, so a draft cannot have the sources' fingerprint.
        return replace(document, provenance=f"calcnotes {__version__}"), diagnostics

    def html_writer(self, document: d.Document) -> HtmlWriter:
        self._lines.turn()
        return _Writer(document, self._lines)


def _own_units(note: Note) -> object:
    entry = note.front.entries.get("units")
    if entry and isinstance(entry.value, Mapping):
        return [(key, own.text) for key, own in entry.value.items()]
    return entry and entry.text


class _Writer(HtmlWriter):
    def __init__(self, document: d.Document, lines: Layouts) -> None:
        super().__init__(document, math_element)
        self.lines = lines

    def _block(self, block: o.Block) -> str:
        return self.blocks(block.make()) if isinstance(block, Later) else super()._block(block)

    def _line(self, line: Line) -> str:
        spell = super()._line
        return self.lines.of(line, None, lambda: spell(line))
