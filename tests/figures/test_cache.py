import os
import re
import subprocess
import sys

import pytest
from figures.pictures import note, picture, sources, texts

from calcnotes.figures import cache as pictures

PLOT = note("plot", "curve k*x for x from 0 to 1 # pour {{ n }} barres", "k = 2\nn = 4")
BUILD = (
    "import sys; from calcnotes.cli.main import main; code = main(sys.argv[1:]); "
    "print('loaded' if 'matplotlib' in sys.modules else 'spared'); sys.exit(code)"
)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CALCNOTES_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def build_apart(desk, **environment):
    """What a new process says of matplotlib, and the figures that it writes."""
    command = [sys.executable, "-c", BUILD, "build", desk.note, "--to", "html", "-o", desk.output]
    done = subprocess.run(command, capture_output=True, text=True, check=True, env={**os.environ, **environment})
    return done.stdout.split()[-1], re.findall(rb"<svg.*?</svg>", (desk.output / "note.html").read_bytes(), re.DOTALL)


def test_an_unchanged_figure_does_not_load_matplotlib(desk, cache):
    desk.write(PLOT)
    first = build_apart(desk)
    desk.write(PLOT.replace("```plot", "\n\n```plot"))
    second = build_apart(desk)
    assert (first[0], second[0]) == ("loaded", "spared")
    assert first[1] == second[1] != []
    assert [path.name for path in desk.folder.iterdir()] == ["note.md"]


def test_the_same_bytes_whatever_the_users_matplotlibrc(desk, cache, tmp_path):
    desk.write(note("plot", "curve sin(x*1 rad) for x from 0 to 9\npoints [1; 2]; [0; 1]\naxis x from 0 to 9"))
    settings = tmp_path / "matplotlibrc"
    settings.write_text("lines.marker: x\nlines.scale_dashes: False\nmarkers.fillstyle: left\npath.simplify: False\n")
    other = build_apart(desk, MATPLOTLIBRC=str(settings), CALCNOTES_CACHE=str(tmp_path / "other"))
    assert other == build_apart(desk)


def test_a_changed_value_or_label_is_drawn_again(desk, cache):
    assert "pour 4 barres" in texts(picture(desk, PLOT))
    assert "pour 5 barres" in texts(picture(desk, PLOT, "--set", "n=5"))
    assert "80" in texts(picture(desk, PLOT, "--set", "k=80"))


@pytest.mark.parametrize("damage", [lambda _: b"", lambda _: b"\xff", lambda own: own.replace(b"pour 4", b"pour 9")])
def test_a_damaged_entry_is_replaced(desk, cache, damage):
    expected = sources(desk, PLOT)
    (entry,) = cache.glob("*/*")
    sound = entry.read_bytes()
    entry.write_bytes(damage(sound))
    assert entry.read_bytes() != sound
    assert sources(desk, PLOT) == expected
    assert entry.read_bytes() == sound


def test_the_pictures_used_least_lately_are_dropped(desk, cache, monkeypatch):
    monkeypatch.setattr(pictures, "MOST_PICTURES", 2)
    monkeypatch.setattr(pictures, "_WRITES_BETWEEN_PRUNINGS", 1)
    for age, count in enumerate((5, 6, 5, 7)):
        picture(desk, PLOT, "--set", f"n={count}")
        for entry in cache.glob("*/*"):
            os.utime(entry, (0, min(entry.stat().st_mtime, age)))
    kept = sorted(re.search(r"pour (\d)", own.read_text(encoding="utf-8"))[1] for own in cache.glob("*/*"))
    assert kept == ["5", "7"]


def test_a_cache_that_cannot_be_written_is_harmless(desk, cache):
    cache.write_text("a file stands where the folder should be")
    assert "pour 4 barres" in texts(picture(desk, PLOT))
