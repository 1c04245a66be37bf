"""Ctrl-C at every step of the code that makes and removes files."""

import gc
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from calcnotes.diagnostics.model import NoteError
from calcnotes.interrupts import temporary_folder, uninterrupted
from calcnotes.writers.confined import confined
from calcnotes.writers.files import write_files


@pytest.fixture(autouse=True)
def _heeding_ctrl_c():
    """A test run that a shell started in the background ignores Ctrl-C. One that lands in a finaliser is lost."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    gc.disable()
    yield
    gc.enable()
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return tmp_path


def interrupted(work, step):
    """Whether `work` has so many steps. A step is a point at which Python looks for signals."""
    steps, stopped = count(1), False

    def watch(frame, event, _):
        # A generator expression that is being closed runs as a finaliser.
        if event in ("call", "c_return") and not frame.f_code.co_name.startswith("<") and next(steps) == step:
            signal.raise_signal(signal.SIGINT)

    try:
        sys.setprofile(watch)
        work()
    except KeyboardInterrupt:
        stopped = True
    finally:
        sys.setprofile(None)
    return stopped


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_temporary_folder_is_always_removed(scratch):
    def work():
        with temporary_folder() as folder:
            (folder / "main.typ").write_bytes(b"x")

    work()
    for step in count(1):
        stopped = interrupted(work, step)
        assert contents(scratch) == {}, step
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if not stopped:
            break
    assert step > 100


def test_files_are_all_written_or_none(tmp_path):
    old = {"a.md": b"old"}
    new = {"a.md": b"new", "b": False, "b/c": False, "b/c/d.pdf": b"pdf"}
    outcomes = []
    for step in count(1):
        folder = tmp_path / str(step)
        folder.mkdir()
        (folder / "a.md").write_bytes(b"old")
        files = {folder / name: content for name, content in new.items() if content}
        stopped = interrupted(lambda files=files: write_files(files, ()), step)
        outcomes.append(contents(folder))
        assert outcomes[-1] in (old, new), step
        if not stopped:
            break
    assert outcomes[-1] == new and outcomes.count(old) > 100


def test_ctrl_c_comes_after_the_block_or_when_it_is_heeded():
    done = []
    with pytest.raises(KeyboardInterrupt), uninterrupted():
        with uninterrupted():
            signal.raise_signal(signal.SIGINT)
        done.append("whole")
    with pytest.raises(KeyboardInterrupt), uninterrupted() as heed:
        signal.raise_signal(signal.SIGINT)
        heed()
        done.append("cut")
    assert done == ["whole"]


def test_a_program_keeps_its_own_handler():
    heard = []
    signal.signal(signal.SIGINT, own := lambda number, _: heard.append(number))
    with uninterrupted():
        signal.raise_signal(signal.SIGINT)
        assert heard == []
    assert heard == [signal.SIGINT] and signal.getsignal(signal.SIGINT) is own


def test_files_can_be_written_from_any_thread(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(write_files, {tmp_path / "a.md": b"a"}, ()).result()
    assert contents(tmp_path) == {"a.md": b"a"}


def test_a_confined_process_leaves_no_folder_however_it_ends(scratch):
    with pytest.raises(NoteError):
        confined(60, exec, "import os, tempfile; tempfile.mkdtemp(); os._exit(1)")
    assert contents(scratch) == {}


_PRESSED_TWICE = """
import atexit, signal, sys, time
from calcnotes.cli import commands, main

class Pressing:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

def run(options):
    Pressing()
    for _ in range(3000):
        time.sleep(0.01)
    return 0

signal.signal(signal.SIGINT, signal.default_int_handler)
atexit.register(signal.raise_signal, signal.SIGINT)
commands.run = run
sys.exit(main.main())
"""


def test_a_command_stops_quietly_on_ctrl_c_in_a_finaliser_and_again_on_the_way_out():
    done = subprocess.run([sys.executable, "-c", _PRESSED_TWICE, "methods"], capture_output=True, check=False)
    assert (done.stderr, done.returncode) == (b"", 130)
