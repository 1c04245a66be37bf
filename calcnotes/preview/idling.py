"""Work that would otherwise fall between a save and its page, done while the author is typing."""

import gc
from importlib import import_module

# A page makes fewer objects than this, so that no collection starts during one.
_OBJECTS = 1_000_000


class Idling:
    """For a server that is alone in its process."""

    def __init__(self) -> None:
        self._is_first = True
        gc.set_threshold(_OBJECTS)

    def __call__(self, has_figures: bool) -> None:
        if has_figures:
            # Figures read from the cache have not needed these, and the first that changes would wait for matplotlib.
            import_module("calcnotes.figures.chart")
            import_module("calcnotes.figures.sketch")
        gc.collect()
        if self._is_first:
            # The modules and the first draft are most of what there is to search, and most of them are there to stay.
            self._is_first = False
            gc.freeze()
