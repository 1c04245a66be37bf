"""Ctrl-C can land between any two steps: in one that makes or removes a file, or in code that loses it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from types import FrameType

_received: set[int] = set()


@contextmanager
def stopped_by(number: int) -> Iterator[None]:
    """The signal raises KeyboardInterrupt, and is remembered.

    A finaliser swallows that exception, and a compiled library may turn it into another, which is no fault to report.
    """
    if not _in_main_thread() or signal.getsignal(number) not in (signal.SIG_DFL, signal.default_int_handler):
        yield
        return

    def stop(*_: object) -> None:
        _received.add(number)
        raise KeyboardInterrupt

    before = signal.signal(number, stop)
    try:
        yield
    except Exception:
        stop_if_interrupted()
        raise
    finally:
        signal.signal(number, before)
        _received.discard(number)


def stop_if_interrupted() -> None:
    if _received and _in_main_thread():
        raise KeyboardInterrupt


def _in_main_thread() -> bool:
    """The only one in which handlers run."""
    return threading.current_thread() is threading.main_thread()


@contextmanager
def uninterrupted() -> Iterator[Callable[[], None]]:
    """Python's handlers for Ctrl-C and for a request to end wait for the end of the block, or for the function given.

    A mask would not do: Windows has none, and elsewhere another thread would take the signal and pass it on.
    """
    # The handler of Ctrl-C is the first to be replaced and the last to be put back.
    numbers = (signal.SIGINT, signal.SIGTERM) if _in_main_thread() else ()
    handlers = {int(number): handler for number in numbers if callable(handler := signal.getsignal(number))}
    held: list[tuple[int, FrameType | None]] = []

    def deliver() -> None:
        while held:
            number, frame = held.pop(0)
            handlers[number](number, frame)

    def heed() -> None:
        deliver()
        stop_if_interrupted()

    try:
        for number in handlers:
            signal.signal(number, lambda own, frame: held.append((own, frame)))
        yield heed
    finally:
        for number in reversed(handlers):
            signal.signal(number, handlers[number])
        deliver()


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
