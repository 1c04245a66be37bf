"""What has been laid out for one draft of a document, kept for the next, and what a draft leaves for later."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from calcnotes.records import record
from calcnotes.source.outline import Block, Blocks

T = TypeVar("T")


@record
class Later(Block):
    """Blocks that take long to `make`, which reports nothing and numbers nothing. Lists see the `stand_in`."""

    make: Callable[[], Blocks]
    stand_in: Blocks = ()


class Layouts:
    """When it `postpones`, the document holds `Later` blocks, which only the preview can write."""

    def __init__(self, postpones: bool = False) -> None:
        self.postpones = postpones
        self._current: dict[Hashable, tuple[object, Any]] = {}
        self._previous: dict[Hashable, tuple[object, Any]] = {}

    def turn(self) -> None:
        """Starts a draft. What the last two did not use is dropped."""
        self._previous, self._current = self._current, {}

    def of(self, subject: object, form: Hashable, make: Callable[[], T]) -> T:
        """`subject` is known by its identity, and is held so that no other object takes that."""
        key = id(subject), form
        if (kept := self._current.get(key)) is None:
            kept = self._current[key] = self._previous.get(key) or (subject, make())
        made: T = kept[1]
        return made

    def later(self, make: Callable[[], Blocks], *stand_in: Block) -> Blocks:
        return (Later(make, stand_in),) if self.postpones else make()
