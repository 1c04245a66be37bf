"""All that running a piece of a note has added to an evaluation, so that another can be given it without the work."""

from collections import Counter
from copy import copy
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, TypeVar

from calcnotes.diagnostics.model import NoteError
from calcnotes.diagnostics.spans import Span
from calcnotes.engine.ledger import Place
from calcnotes.engine.results import CheckResult, FunctionResult, PutOff, ValueResult
from calcnotes.engine.scope import Binding, Recipe, Scope
from calcnotes.engine.values import Value
from calcnotes.language.statements import Stated
from calcnotes.source.project import Located

K = TypeVar("K")
V = TypeVar("V")


class Mark(NamedTuple):
    """How far an evaluation has got."""

    names: int
    children: int
    values: int
    functions: int
    checks: int
    alterations: int
    located: int
    quotations: int
    stated: int
    steps: int
    spent: int
    unrepeatable: int


def mark(place: Place) -> Mark:
    ledger, scope = place.ledger, place.scope
    return Mark(
        len(scope.names), len(scope.children), len(ledger.values), len(ledger.functions), len(place.checks),
        len(ledger.alterations), len(place.note.project.located), len(ledger.quotations), len(ledger.stated),
        ledger.steps, ledger.setting.effort.spent, ledger.unrepeatable,
    )  # fmt: skip


@dataclass(slots=True)
class Footprint:
    """`scope` and `depth` are where it was left. `alterations` are its values, before and after `alter`.

    A `{{ }}` inside a method has its value for good. Any other may look ahead, and is put off again each time.
    """

    scope: Scope
    depth: int
    names: dict[str, Binding]
    children: dict[str, tuple[Scope, Span]]
    unnamed: Counter[str] | None
    values: dict[str, ValueResult]
    functions: dict[str, FunctionResult]
    checks: list[CheckResult]
    alterations: list[tuple[str, Value, Value]]
    files: dict[Located, bytes]
    quotations: dict[int, PutOff]
    stated: list[Stated]
    steps: int
    spent: int
    orders: list[tuple[Recipe, int]]

    def still_holds(self, place: Place) -> bool:
        for own in self.quotations.values():
            if own.known is None and len(own.trail) > self.depth:
                return False
        project = place.note.project
        for (written, at, path), data in self.files.items():
            try:
                if project.locate(written, at) != path or project.read_bytes(path, at) != data:
                    return False
            except NoteError:
                return False
        alter = place.ledger.alter
        return alter is None or all(
            (now := alter(name, given)) is then or now == then for name, given, then in self.alterations
        )

    def leave_at(self, place: Place) -> None:
        ledger, scope = place.ledger, place.scope
        if self.names:
            scope.names |= self.names
        if self.children:
            scope.children |= self.children
        if self.unnamed is not None:
            scope.unnamed = self.unnamed.copy()
        if self.values:
            ledger.values |= self.values
        if self.functions:
            ledger.functions |= self.functions
        if self.stated:
            ledger.stated += [(statement, place) for statement in self.stated]
        for index, own in self.quotations.items() if place.worked else ():
            if len(own.trail) > self.depth:
                ledger.quotations[index] = own
            else:
                moved = self._moved(own.scope, scope)
                ledger.quotations[index] = PutOff(own.span, own.dialect, moved, place.trail, own.parsed)
        for recipe, order in self.orders:
            recipe.order = ledger.steps + order
        place.checks.extend(self.checks)
        ledger.alterations += self.alterations
        ledger.steps += self.steps
        ledger.setting.effort.spent += self.spent

    def _moved(self, inner: Scope, scope: Scope) -> Scope:
        """The scope of the piece, or of its table or figure, as seen from `scope`."""
        if inner is self.scope:
            return scope
        if inner.outer is None:
            return inner
        moved = copy(inner)
        moved.outer = self._moved(inner.outer, scope)
        return moved


def footprint_since(before: Mark, place: Place, counts_blocks: bool, with_orders: bool) -> Footprint | None:
    """None if the piece has done something that a footprint cannot do again, such as reporting a fault."""
    ledger, scope, project = place.ledger, place.scope, place.note.project
    stated = ledger.stated[before.stated :]
    if ledger.unrepeatable > before.unrepeatable or (stated and any(where is not place for _, where in stated)):
        return None
    located = [] if project.prefix else project.located[before.located :]
    values = _added(ledger.values, before.values)
    recipes = [own.variable.recipe for own in values.values()] if with_orders else []
    return Footprint(
        scope,
        len(place.trail),
        _added(scope.names, before.names),
        _added(scope.children, before.children),
        scope.unnamed.copy() if counts_blocks else None,
        values,
        _added(ledger.functions, before.functions),
        place.checks[before.checks :],
        ledger.alterations[before.alterations :],
        {own: project.opened[own.path] for own in located if own.path in project.opened},
        _added(ledger.quotations, before.quotations),
        [statement for statement, _ in stated],
        ledger.steps - before.steps,
        ledger.setting.effort.spent - before.spent,
        [(recipe, recipe.order - before.steps) for recipe in recipes if recipe],
    )


def _added(mapping: dict[K, V], before: int) -> dict[K, V]:
    if len(mapping) == before:
        return {}
    return dict(reversed(list(islice(reversed(mapping.items()), len(mapping) - before))))
