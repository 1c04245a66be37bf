"""Each limit, in a capped process. The figures expected in the messages are those of docs/errors.md."""

import io
import os
import zipfile

import pytest
from notes import calc
from robustness.capped import diagnostics_of

CITING = "---\nbibliography: a.bib\n---\n[@a]"
FROM_CSV = '```table\nfrom "a.csv"\n```\n'


def chain(first, step, count):
    return "\n".join([first, *(step.format(a=index, b=index + 1) for index in range(count))]) + "\n"


def cascade(wrap):
    """Thirty methods, each of which uses the next twice: a thousand million runs."""
    files = {f"m{index}.md": wrap(calc(f"use ./m{index + 1} as a\nuse ./m{index + 1} as b")) for index in range(30)}
    return calc("use ./m0 as a"), files | {"m30.md": calc("x = 1")}


def nested(form, depth):
    return "x" if not depth else form.format(nested(form, depth - 1))


def workbook_bomb():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101_000_000))
    return packed.getvalue()


# By name: what makes the note and its files, and a piece of the message.
REFUSED = {
    "source size": (lambda: ("a" * 10_000_001, {}), "10 Mo"),
    "brackets": (lambda: (calc("a = " + "(" * 50_000 + "1" + ")" * 50_000), {}), "100 niveaux"),
    "signs": (lambda: (calc("a = " + "-" * 50_000 + "1"), {}), "100 niveaux"),
    "prose math": (lambda: ("$" + r"\sqrt{" * 2000 + "}" * 2000 + "$", {}), "100 niveaux"),
    "quotations": (lambda: (">" * 50_000 + " a", {}), "19 niveaux"),
    "lists": (lambda: ("".join("  " * depth + "- a\n" for depth in range(500)), {}), "19 niveaux"),
    "directives": (lambda: ("::: if 1 < 2\n" * 5000, {}), "20 niveaux"),
    "yaml depth": (lambda: ("---\ntitle: " + "[" * 5000 + "]" * 5000 + "\n---\n", {}), "16 niveaux"),
    "yaml aliases": (lambda: ("---\n" + chain("a0: &a0 x", "a{b}: &a{b} [*a{a}, *a{a}]", 50) + "---\n", {}), "alias"),
    "self use": (lambda: (calc("use ./m as a"), {"m.md": calc("use ./m as a\nuse ./m as b")}), "32 méthodes"),
    "fan-out": (lambda: cascade(str), "1000000 instructions"),
    "conditional fan-out": (lambda: cascade("::: if 1 < 2\n{}:::\n".format), "10000 exécutions"),
    "method on each row": (
        lambda: ("```table\nx = range(1; 90000)\nuse ./m as m\n```", {"m.md": calc(chain("a0 = 1", "a{b} = 1", 20))}),
        "1000000 instructions",
    ),
    "range": (lambda: (calc("a = range(1; 1e12)"), {}), "100000 lignes"),
    "file rows": (lambda: (FROM_CSV, {"a.csv": "a\n" + "1\n" * 120_000}), "100000 lignes"),
    "columns": (lambda: ("```table\n" + "|a" * 9000 + "\n" + "|1" * 9000 + "\n```", {}), "2000 colonnes"),
    "workbook": (lambda: ('```table\nfrom "a.xlsx"\n```', {"a.xlsx": workbook_bomb()}), "100 Mo"),
    "power of a unit": (lambda: (calc("a = (1 km)^1e9"), {}), "puissance"),
    "power in prose": (lambda: ("{{ (1 km)^99 }}", {}), "puissance"),
    "list of long lists": (lambda: (calc("a = range(1; 99999)") + "{{ [" + "a; " * 3000 + "a]*2 }}", {}), "opérations"),
    "prose on each row": (
        lambda: ("```table\nx = range(1; 90000)\nuse ./m as m\n```", {"m.md": "a\n\n" * 2000}),
        "opérations",
    ),
    "roots of a unit": (lambda: (calc(chain("a0 = 1 m", "a{b} = a{a}^(1/9973)", 1500)), {}), "puissance"),
    "digits": (lambda: (calc("a = 1e" + "0" * 9000), {}), "400 chiffres"),
    "doubling text": (lambda: (calc(chain('a0 = "a"', "a{b} = text(a{a}; a{a})", 60)), {}), "10000 caractères"),
    "doubling calls": (
        lambda: (calc(chain("f0(x) = x", "f{b}(x) = f{a}(x) + f{a}(x)", 40) + "a = f40(1)"), {}),
        "10000 appels",
    ),
    "deep calls": (lambda: (calc(chain("f0(x) = x", "f{b}(x) = f{a}(x)", 3000) + "a = f3000(1)"), {}), "imbrication"),
    "whole list on each row": (
        lambda: (calc("L = range(1; 90000)") + "```table\nx = L\ny = max(L; x)\n```", {}),
        "50000000 opérations",
    ),
    "footnote calls": (lambda: ("a[^1] " * 5000 + "\n\n[^1]: " + "*a* b " * 500, {}), "1000000 caractères"),
    "paragraph": (lambda: ("{" * 5_000_000, {}), "100000 caractères"),
    "description": (lambda: (calc("a = 1 # " + "{{$" * 1_000_000), {}), "100000 caractères"),
    "bibtex strings": (
        lambda: (CITING, {"a.bib": chain('@string{s0="a"}', "@string{{s{b}=s{a}#s{a}}}", 60)}),
        "1000000 caractères",
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", REFUSED)
def test_refused(desk, name):
    make, expected = REFUSED[name]
    (code, message), *_ = diagnostics_of(desk.write(*make()))
    assert (code, expected in message) == ("limit", True), message


COSTLY = {
    "long lists": calc(chain("a0 = range(1; 2000)", "a{b} = a{a} + 1", 500)),
    "cells": "```table\n" + chain("a0 = range(1; 2000)", "a{b} = a{a} + 1", 500) + "```",
    "quoted lists": calc("a = range(1; 2000)") + "{{ a }}\n\n" * 500,
    "calls in many lines": calc(
        chain("f0(x) = x", "f{b}(x) = f{a}(x + 1) + f{a}(2*x)", 12) + chain("", "a{a} = f12(1)", 500)
    ),
    "nested lookups": calc("L = [1; 2]") + f"```table\nx = L\na = {nested('first(L > 0; L*{})', 40)}\n```",
    "roots on each row": "```table\nk = range(1; 20000)\nx = solve(x^3 + x = k; 0; 100)\n```",
}


@pytest.mark.parametrize("name", COSTLY)
def test_all_work_counts_as_operations(desk, name):
    """The limit is lowered, since these are refused only once they have done that much."""
    ((code, message),) = diagnostics_of(desk.write(COSTLY[name]), operations=100_000)
    assert (code, "100000 opérations" in message) == ("limit", True), message


def test_statements_are_counted_as_they_run(desk):
    ((code, message),) = diagnostics_of(desk.write(calc(chain("a0 = 1", "a{b} = 1", 200))), statements=100)
    assert (code, "100 instructions" in message) == ("limit", True)


def test_symbolic_work_out_of_time_still_gives_the_number(desk):
    """The integral of x·exp(x) from 0 to 1 is 1, and the `require` would be an error otherwise."""
    note = desk.write(calc("k = 2\nI = integral(k*x*exp(x); x; 0; 1)\nrequire abs(I - 2) < 1e-6"))
    assert diagnostics_of(note, symbolic_seconds=1e-6) == []


@pytest.mark.parametrize(
    "make",
    [
        lambda: calc("a b c\n" * 1_000_000),
        lambda: calc("a = zz\n" * 20_000),
        lambda: "{{ x }} " * 10_000,
        lambda: "@eq:a [^a] [@a]\n\n" * 5000,
        lambda: chain("", "$$a$$ {{#eq:aa{a}}}\n\n@eq:b{a}\n", 1000),
    ],
    ids=["syntax", "names", "quotations", "references", "near misses"],
)
def test_a_source_made_of_errors_reports_the_first(desk, make):
    found = diagnostics_of(desk.write(make()))
    assert (len(found), [code for code, _ in found].count("limit")) == (201, 1)


def test_a_huge_power_is_refused_at_once(desk):
    assert [code for code, _ in diagnostics_of(desk.write(calc("a = 9^9^9^9\nb = 1e999999999")))] == ["domain"] * 2


def test_long_runs_of_one_sign_are_read_in_step_with_their_length(desk):
    """A pattern that is quadratic on any one of these would use up the cap on time."""
    spaces, runs = " " * 95_000, ("{", "{{a", "$a ", "[^", "[@a,", "1")
    chapters = [
        f"# a{spaces}b",
        f"::: if 1{spaces * 4} < 2\n:::",
        "[@a" + ", @a" * 200 + " x",
        f"|a|\n|-|\n|1|\n\nTable: a{spaces}b",
        f"$$a\n{spaces}b",
        f"```table\n|a{'(' * 95_000}b|\n|1|\n```",
        calc("a = 1 " + "{" * 400_000),
        calc("a = 1 {" + "“”" * 200),
        *(run * (30_000 // len(run)) for run in runs),
    ]
    files = {f"c{index}.md": text for index, text in enumerate(chapters)}
    note = desk.write(
        f"---\nsubtitle: a: {spaces}b\nindex: a: {spaces * 4}b\nchapters: [{', '.join(files)}]\n---\n", files
    )
    assert {code for code, _ in diagnostics_of(note)} <= {"syntax", "limit"}


@pytest.mark.parametrize("make", [os.mkdir, *([os.mkfifo] if hasattr(os, "mkfifo") else [])])
def test_a_folder_or_a_pipe_is_no_data_file(desk, make):
    note = desk.write(FROM_CSV)
    make(desk.folder / "a.csv")
    ((code, message),) = diagnostics_of(note)
    assert (code, "un dossier ou un fichier spécial" in message) == ("file", True)


def test_large_honest_work_is_not_refused(desk):
    """The sum of 2k for k up to n is n(n + 1). The lookup is made on each of the rows."""
    table = "```table t\nx = L\ny = interp(x; L; M)/max(x)*max(x)\n```\n"
    run = desk.check(calc("L = range(1; 20000)\nM = 2*L") + table + calc("S = sum(t.y)"))
    assert run.si("S") == pytest.approx(20_000 * 20_001)
