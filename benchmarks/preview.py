"""From a save to the refreshed page, in a real browser."""

import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright
from timing import CALCNOTES

# The page sets `aria-busy` with each part that it receives. A time is taken once the browser has drawn that part.
_WATCH = """() => { window.refreshed = new Promise((resolve) => {
  const blocks = document.getElementById("live-blocks");
  const drawn = () => new Promise((then) => requestAnimationFrame(() => setTimeout(() => then(Date.now() / 1000))));
  let screen;
  const observer = new MutationObserver(() => {
    screen ??= drawn();
    if (blocks.getAttribute("aria-busy") === "true") return;
    observer.disconnect();
    resolve(Promise.all([screen, drawn()]));
  });
  observer.observe(blocks, { attributeFilter: ["aria-busy"] });
}); }"""
_INPUT = re.compile(r"(?m)^(\w+) = \d+(?:,\d+)? [a-zA-Z%°]")
# Between two saves, in milliseconds.
_PAUSE = 1000


class Times(NamedTuple):
    """Until all that is on the screen is up to date, and until the whole document is."""

    screen: float
    whole: float

    def __str__(self) -> str:
        return f"screen {self.screen:.2f} s, whole document {self.whole:.2f} s"


@contextmanager
def previewing(project: Path) -> Iterator[Page]:
    with subprocess.Popen([*CALCNOTES, "serve", project, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            (address,) = re.findall(r"http://\S+", server.stdout.readline())
            with sync_playwright() as driver:
                quiet = ["--disable-background-networking", "--disable-component-update"]
                browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
                page = browser.new_page(viewport={"width": 1920, "height": 1080})
                page.goto(address, timeout=120_000)
                page.wait_for_selector("#live-panel input[name]", timeout=120_000)
                yield page
        finally:
            server.terminate()


def save(page: Page, file: Path, text: str, sight: str) -> Times:
    """`sight` selects what the author is looking at."""
    page.locator(sight).first.evaluate("(element) => element.scrollIntoView({ block: 'center' })")
    page.wait_for_timeout(_PAUSE)
    page.evaluate(_WATCH)
    start = time.time()
    file.write_text(text, encoding="utf-8")
    return Times(*(end - start for end in page.evaluate("window.refreshed")))


def saves(page: Page, file: Path, pattern: str, addition: str, sight: str) -> Times:
    """The median of five saves, each with `addition` and a new number after the pattern. The file is put back."""
    original = file.read_text(encoding="utf-8")
    # No number comes twice, so that neither a result nor a figure is found again from an earlier save.
    texts = (re.sub(pattern, rf"\g<0>{addition}{time.time_ns() % 9973 + 1}", original, count=1) for _ in range(5))
    times = [save(page, file, text, sight) for text in texts]
    save(page, file, original, sight)
    return Times(*map(median, zip(*times, strict=True)))


def each_input(page: Page, project: Path) -> dict[tuple[Path, str], Times]:
    """One save for each quantity that the chapters give, with a decimal added. One that gives an error is put back."""
    times = {}
    for file in sorted(project.glob("chapitres/*.md")):
        for name in dict.fromkeys(_INPUT.findall(file.read_text(encoding="utf-8"))):
            text, (pattern, addition, sight) = file.read_text(encoding="utf-8"), input_edit(page, file, name)
            times[file, name] = save(page, file, re.sub(pattern, rf"\g<0>{addition}1", text, count=1), sight)
            if page.locator("#live-errors").is_visible():
                save(page, file, text, sight)
    return times


def input_edit(page: Page, file: Path, name: str) -> tuple[str, str, str]:
    """The arguments of `saves` that add decimals to an input, while looking at it."""
    pattern, sight = rf"(?m)^{name} = \d+(,\d+)?", f"[id='v-{name}']"
    found = re.search(pattern, file.read_text(encoding="utf-8"))
    return pattern, "00" if found and found[1] else ",00", sight if page.locator(sight).count() else "main h1"
