"""The thread that makes the pages, and that tidies up between them rather than between a save and its page."""

import asyncio
import gc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import TypeVar

T = TypeVar("T")
# A page makes fewer objects than this, so that no collection starts during one.
_OBJECTS = 1_000_000
# In seconds without work: the author is typing, and then has stopped for a while.
_PAUSE, _BREAK = 0.2, 20.0
# Only a full collection frees old drafts, and takes up to a second on a long note. It waits for a break, but not for
# more than so many pauses.
_MOST_PAUSES = 200


class Worker:
    """For a server that is alone in its process."""

    def __init__(self, draws_figures: Callable[[], bool]) -> None:
        self._thread, self._draws_figures = ThreadPoolExecutor(1), draws_figures
        self._timers: list[asyncio.TimerHandle] = []
        self._pauses, self._has_frozen = 0, False
        gc.set_threshold(_OBJECTS)

    async def run(self, work: Callable[[], T]) -> T:
        """One piece of work at a time, even if the tab that asked for the last has been closed meanwhile."""
        loop = asyncio.get_running_loop()
        self._stop_timers()
        try:
            return await loop.run_in_executor(self._thread, work)
        finally:
            self._stop_timers()
            chores = ((_PAUSE, self._in_a_pause), (_BREAK, self._in_a_break))
            self._timers = [loop.call_later(delay, self._thread.submit, chore) for delay, chore in chores]

    def _stop_timers(self) -> None:
        for timer in self._timers:
            timer.cancel()

    def _in_a_pause(self) -> None:
        if self._draws_figures():
            # Figures read from the cache have not needed these, and the first that changes would wait for matplotlib.
            import_module("calcnotes.figures.chart")
            import_module("calcnotes.figures.sketch")
        self._pauses += 1
        if not self._has_frozen:
            # The modules and the first draft are most of what there is to search, and most of them are there to stay.
            self._has_frozen = True
            gc.freeze()
        elif self._pauses > _MOST_PAUSES:
            self._in_a_break()
        else:
            gc.collect(1)

    def _in_a_break(self) -> None:
        self._pauses = 0
        gc.collect()
