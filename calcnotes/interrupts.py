"""Ctrl-C can land between any two steps, even those that make or remove a file. These steps are shielded from it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FrameType


@contextmanager
def uninterrupted() -> Iterator[Callable[[], None]]:
    """Python's handlers for Ctrl-C and for a request to end wait for the end of the block, or for the function given.

    A mask would not do: Windows has none, and elsewhere another thread would take the signal and pass it on.
    """
    # Handlers run in the main thread alone. That of Ctrl-C is the first to be replaced and the last to be put back.
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {int(number): handler for number in numbers if callable(handler := signal.getsignal(number))}
    held: list[tuple[int, FrameType | None]] = []

    def heed() -> None:
        while held:
            number, frame = held.pop(0)
            handlers[number](number, frame)

    try:
        for number in handlers:
            signal.signal(number, lambda own, frame: held.append((own, frame)))
        yield heed
    finally:
        for number in reversed(handlers):
            signal.signal(number, handlers[number])
        heed()


@contextmanager
def temporary_folder() -> Iterator[Path]:
    """`TemporaryDirectory` leaves its folder if Ctrl-C comes while it makes or removes it.

    In the few steps left unshielded here, its finaliser is in place and does the removing.
    """
    folder = None
    try:
        with uninterrupted():
            folder = TemporaryDirectory(ignore_cleanup_errors=True)
        yield Path(folder.name)
    finally:
        if folder:
            with uninterrupted():
                folder.cleanup()
