"""Pieces of a note kept from one evaluation to the next, for the live preview and for the many runs of `explain`.

A piece, in the note or in a method, gives the same results while its text, the values that its words name, and the
files that it read stay the same. So a change goes only as far as it alters values: a method whose arguments have
changed runs again, but only those of its lines that they reach.
"""

from collections import deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, TypeVar

from calcnotes.diagnostics.spans import Span
from calcnotes.engine.footprint import Footprint, footprint_since, mark
from calcnotes.engine.ledger import Piece, Place
from calcnotes.engine.pieces import Text, are_equal, inputs_of, text_of
from calcnotes.engine.scope import Binding, Failed
from calcnotes.source import outline as o

T = TypeVar("T")
# A piece is kept in so many versions, and for so many evaluations after the last that used it.
_VERSIONS = 3
_EVALUATIONS = 6
# A method that runs for each row of a table is kept for so many of them.
_ROWS = 50
_last_used = attrgetter("last_used")


@dataclass(slots=True, eq=False)
class _Kept:
    """`inner` holds the pieces that ran inside this one, which stay for as long as it does."""

    slot: Hashable
    piece: Piece
    at: Span | None
    worked: bool
    circumstances: object
    reads: list[Binding | None]
    spans: object
    result: Any
    footprint: Footprint
    inner: "list[_Kept]"
    last_used: int

    def lines(self) -> "Sequence[_Kept]":
        """Itself and, of a block, its statements: a copy of one elsewhere must not be given the same result."""
        return (self, *self.inner) if type(self.piece) is o.Fence else (self,)


class Memory:
    """A kept result has the spans of the text as it was when it ran. With `in_place`, one that has moved runs again.

    A memory serves evaluations or one kind of rerun, not both. That of a rerun may take from the memory of the
    `evaluations` whatever its alterations do not reach.
    """

    def __init__(self, evaluations: "Memory | None" = None) -> None:
        self.in_place, self._evaluations = False, evaluations
        self._kept: dict[Hashable, list[_Kept]] = {}
        self._texts: dict[int, Text] = {}
        self._used: list[_Kept] = []
        self._recent: deque[list[_Kept]] = deque(maxlen=_EVALUATIONS)
        self._last_sound: list[_Kept] = []
        self._count = 0
        self._follows_names = False

    def begin(self, place: Place) -> None:
        self._count, self._used = self._count + 1, []
        if self.is_too_loose(place):
            self._follows_names, self._kept, self._last_sound = True, {}, []
            self._recent.clear()
        elif self._count % _EVALUATIONS == 0:
            self._sweep()
        self._recent.append(self._used)

    def end(self, place: Place) -> None:
        """What follows an error does not run, and is wanted again once the error is mended."""
        if not place.ledger.faults:
            self._last_sound = self._used

    def is_too_loose(self, place: Place) -> bool:
        """`diff`, `integral` and `{expand}` look through a name to all that is behind it, so that in a note with any
        of them an equal value is not enough. An evaluation that was the first to meet one must be done again."""
        return bool(place.setting.followed) and not self._follows_names

    def run(self, piece: Piece, place: Place, compute: Callable[[], T]) -> T:
        ledger, scope = place.ledger, place.scope
        if (text := self._texts.get(id(piece))) is None:
            text = self._texts[id(piece)] = text_of(piece, place.dialect.is_unit)
        if ledger.asking or ledger.drawn or (ledger.overrides and _is_overridden(text, place)):
            return compute()
        if place.rows and (self._follows_names or not _keeps_row(place)):
            return compute()
        reads, circumstances, spans = inputs_of(piece, text, place)
        if self._follows_names:
            reads += place.deciders
        slot = scope.prefix, place.rows, text.key

        def has_same_inputs(kept: _Kept) -> bool:
            return kept.circumstances == circumstances and (
                kept.reads == reads or (not self._follows_names and are_equal(kept.reads, reads))
            )

        known: T
        for kept in self._evaluations._kept.get(slot, ()) if self._evaluations and not self._follows_names else ():
            if has_same_inputs(kept) and kept.footprint.still_holds(place):
                kept.footprint.leave_at(place)
                known = kept.result
                return known
        for kept in self._kept.get(slot, ()):
            if (
                kept.worked == place.worked
                and has_same_inputs(kept)
                and (not self.in_place or kept.spans == spans)
                and self._count not in map(_last_used, kept.lines())
                and not _is_a_twin(kept.at, text.at)
                and kept.footprint.still_holds(place)
            ):
                kept.reads = reads
                for own in kept.lines():
                    own.last_used = self._count
                kept.footprint.leave_at(place)
                self._used.append(kept)
                known = kept.result
                return known
        before, first = mark(place), len(self._used)
        result = compute()
        counts_blocks = type(piece) is o.Fence and piece.kind != "calc"
        footprint = footprint_since(before, place, counts_blocks, self._follows_names)
        if footprint and Failed not in map(type, reads):
            inner = self._used[first:]
            kept = _Kept(
                slot, piece, text.at, place.worked, circumstances, reads, spans, result, footprint, inner, self._count
            )
            self._used[first:] = [kept]
            self._add(kept)
        return result

    def _add(self, kept: _Kept) -> None:
        others = self._kept.get(kept.slot, [])
        if len(others) >= _VERSIONS:
            others.remove(min(others, key=_last_used))
        self._kept[kept.slot] = [kept, *others]

    def _sweep(self) -> None:
        pending = list({kept for used in (*self._recent, self._last_sound) for kept in used})
        for kept in pending:
            pending += kept.inner
        self._kept = {}
        for kept in sorted(set(pending), key=_last_used):
            self._add(kept)
        if len(self._texts) > 2 * len(self._kept):
            self._texts = {}


def _keeps_row(place: Place) -> bool:
    """The rows' checks are matched by their spans, which stay the same only in the library."""
    return bool(place.note.project.prefix) and len(place.rows) == 1 and place.rows[0] < _ROWS


def _is_a_twin(kept: Span | None, at: Span | None) -> bool:
    """The same text on another line of the same file, which has a result of its own."""
    return kept is not None and at is not None and kept.source is at.source and kept.start != at.start


def _is_overridden(text: Text, place: Place) -> bool:
    prefix = place.scope.prefix
    return place.arguments is None and any(name.removeprefix(prefix) in text.words for name in place.ledger.overrides)
