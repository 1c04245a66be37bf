"""Runs the benchmarks named on the command line, or all of them. `docs/performance.md` holds the figures."""

import compileall
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import workloads
from timing import CALCNOTES, side_by_side

ROOT = Path(__file__).parent.parent
NIAMEY = ROOT / "projects" / "chateau-eau-niamey"


def formulas(folder: Path) -> Iterator[str]:
    def build(count: int) -> tuple[object, ...]:
        return *CALCNOTES, "build", workloads.chained_formulas(folder, count), "--to", "html", "-o", folder

    for count in (20, 200, 2000):
        scripts = {"efficalc": workloads.efficalc_script, "handcalcs": workloads.handcalcs_script}
        ours, *peers = side_by_side(build(count), *((sys.executable, own(folder, count)) for own in scripts.values()))
        yield f"N = {count}: calcnotes {ours}"
        for name, theirs in zip(scripts, peers, strict=True):
            yield f"N = {count}: {name} {theirs}, {theirs.seconds / ours.seconds:.1f} times ours"
    small, large = side_by_side(build(2000), build(20_000))
    yield f"N = 20 000: calcnotes {large}, {large.seconds / small.seconds:.1f} times N = 2 000"


def table(folder: Path) -> Iterator[str]:
    notes = workloads.long_table(folder, 10_000), workloads.chained_formulas(folder, 2000)
    rows, lines = side_by_side(*((*CALCNOTES, "check", note) for note in notes))
    yield f"check: 10 000 rows {rows}; 2 000 formulas {lines}"


def docx(folder: Path) -> Iterator[str]:
    notes = (workloads.chained_formulas(folder, count) for count in (200, 2000))
    small, large = side_by_side(*((*CALCNOTES, "build", note, "--to", "docx", "-o", folder) for note in notes))
    yield f"to Word: N = 200 {small}; N = 2 000 {large}"


def pdf(folder: Path) -> Iterator[str]:
    import calcnotes
    from calcnotes.document.compose import compose
    from calcnotes.review.audit import audit
    from calcnotes.writers.pdf.typst_source import typst_source

    evaluation = calcnotes.load(NIAMEY).evaluate().evaluation
    source, assets = typst_source(compose(evaluation, lambda: audit(evaluation))[0])
    for name, content in {"main.typ": source.encode(), **assets}.items():
        (folder / name).write_bytes(content)
    program = "import sys, typst; typst.compile(sys.argv[1], output=sys.argv[2], ignore_system_fonts=True)"
    alone, ours = side_by_side(
        (sys.executable, "-c", program, folder / "main.typ", folder / "alone.pdf"),
        (*CALCNOTES, "build", NIAMEY, "--to", "pdf", "-o", folder),
    )
    yield f"Niamey to PDF: {ours}; Typst alone {alone}; ratio {ours.seconds / alone.seconds:.2f}"


def variants(folder: Path) -> Iterator[str]:
    exercise = ROOT / "projects" / "exercices" / "poutre.md"
    one, many = side_by_side(
        (*CALCNOTES, "build", exercise, "-o", folder), (*CALCNOTES, "variants", exercise, "-n", 30, "-o", folder)
    )
    yield f"{exercise.name}: one build {one}; 30 variants {many}; ratio {many.seconds / one.seconds:.1f}"


def preview(folder: Path) -> Iterator[str]:
    from preview import Times, each_input, input_edit, previewing, saves

    project = Path(shutil.copytree(NIAMEY, folder / NIAMEY.name))
    geometry, diameter = project / "chapitres/03-geometrie.md", (r"(?m)^D = \d+", ",0")
    estimate, audit = "figure.table:has-text('TVA')", "figure.table:has(th:text-is('Constat'))"
    edits = {
        "prose": (geometry, r"(?m)^# .*\n", r"\nParagraphe ", "#v-D"),
        "a mistake": (geometry, r"(?m)^D = \d+ m", " + ", "#v-D"),
        "a rate of the estimate": (project / "chapitres/10-devis.md", r"(?m)^vat \d+", ",0", estimate),
        "the diameter": (geometry, *diameter, "#v-D"),
        "the diameter, looking at a plot": (geometry, *diameter, "figure:has-text('diamètre du radier')"),
        "the diameter, looking at the summary of checks": (geometry, *diameter, "figure.full:has(.gauge)"),
        "the diameter, looking at the audit": (geometry, *diameter, audit),
    }
    with previewing(project) as page:
        for name, edit in edits.items():
            yield f"preview of Niamey, {name}: {saves(page, *edit)}"
        times = each_input(page, project)
        middle = Times(*map(median, zip(*times.values(), strict=True)))
        yield f"preview of Niamey, median of {len(times)} inputs: {middle}"
        # One save is a noisy measure, so the slowest are measured again as the others above are.
        for file, name in sorted(times, key=times.__getitem__)[-3:]:
            again = saves(page, file, *input_edit(page, file, name))
            yield f"preview of Niamey, {name}: {again} (its one save: {times[file, name]})"


def main() -> None:
    benchmarks = {own.__name__: own for own in (formulas, table, docx, pdf, variants, preview)}
    # An installed package is byte-compiled, as the peers are.
    compileall.compile_dir(ROOT / "calcnotes", quiet=1)
    for name in sys.argv[1:] or benchmarks:
        with TemporaryDirectory() as folder:
            os.environ["CALCNOTES_CACHE"] = str(Path(folder, "cache"))
            for line in benchmarks[name](Path(folder)):
                print(line, flush=True)


if __name__ == "__main__":
    main()
