"""Evaluates one note many times, keeping its units, its methods and sympy's process from one time to the next."""

from collections.abc import Iterable
from functools import cached_property

from calcnotes.api.result import room_to_nest
from calcnotes.api.views import Diagnostic, worded
from calcnotes.diagnostics import model
from calcnotes.diagnostics.catalogue import Catalogue
from calcnotes.diagnostics.spans import whole_file
from calcnotes.engine.evaluate import evaluate, start
from calcnotes.engine.results import Evaluation
from calcnotes.engine.session import Session
from calcnotes.engine.variant import Variant
from calcnotes.source.note import Note
from calcnotes.writers.output import Output


class Runner:
    def __init__(self, note: Note) -> None:
        self.note = note
        self._session: Session | None = None

    def __reduce__(self) -> tuple[type["Runner"], tuple[Note]]:
        return Runner, (self.note,)

    @property
    def session(self) -> Session:
        self._session = self._session or start(self.note).ledger.session
        return self._session

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.note.front.lang)

    def evaluate(self, overrides: Iterable[str], variant: Variant | None = None) -> Evaluation:
        with room_to_nest():
            evaluation = evaluate(self.note, overrides, None, variant, self.session)
        self._session = evaluation.session
        return evaluation

    def word(self, key: str, /, **arguments: object) -> str:
        return self.catalogue.word(model.say(key, **arguments))

    def worded(self, diagnostics: Iterable[model.Diagnostic]) -> tuple[Diagnostic, ...]:
        return once_each(worded(diagnostics, self.catalogue))

    def close(self) -> None:
        if self._session:
            self._session.setting.close()


def once_each(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    return tuple({str(own): own for own in diagnostics}.values())


def missing_glyphs(output: Output, name: str) -> list[model.Diagnostic]:
    return [
        model.warning("file.missing-glyph", whole_file(name), character=own, code=f"U+{ord(own):04X}")
        for own in output.missing
    ]
