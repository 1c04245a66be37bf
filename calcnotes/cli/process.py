"""What is open to a command alone in its process, and not to a library inside someone else's program."""

import gc
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

# pint imports those that it finds. It serves us for exact fractions alone.
_EXTRAS_OF_PINT = ("numpy", "scipy", "babel", "uncertainties")


@contextmanager
def whole_process() -> Iterator[None]:
    sys.unraisablehook = _report_unraisable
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


def _report_unraisable(lost: "sys.UnraisableHookArgs") -> None:
    """Ctrl-C that lands in a finaliser needs no traceback: it is heeded before anything is written."""
    if lost.exc_type is not KeyboardInterrupt:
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
