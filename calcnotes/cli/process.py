"""What is open to a command alone in its process, and not to a library inside someone else's program."""

import _thread
import gc
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

# pint imports those that it finds. It serves us for exact fractions alone.
_EXTRAS_OF_PINT = ("numpy", "scipy", "babel", "uncertainties")


@contextmanager
def whole_process() -> Iterator[None]:
    sys.unraisablehook = _repeat_lost_ctrl_c
    try:
        _import_pint_alone()
        yield
    except KeyboardInterrupt:
        # An impatient second one would print a traceback, or cut short the last tidying up.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        raise
    finally:
        # Spares the interpreter a last search for garbage in memory that it is about to give back whole.
        gc.freeze()


def _repeat_lost_ctrl_c(lost: "sys.UnraisableHookArgs") -> None:
    """When Ctrl-C lands in a finaliser, Python prints it and goes on. It is sent again once the finaliser is over."""
    if lost.exc_type is KeyboardInterrupt:
        timer = threading.Timer(0.05, _thread.interrupt_main)
        timer.daemon = True
        timer.start()
    else:
        sys.__unraisablehook__(lost)


def _import_pint_alone() -> None:
    """A None in `sys.modules` makes an import fail. Figures and solvers still get numpy afterwards."""
    hidden = [name for name in _EXTRAS_OF_PINT if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import_module("pint")
    finally:
        for name in hidden:
            del sys.modules[name]
