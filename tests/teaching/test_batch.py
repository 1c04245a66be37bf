"""`calcnotes batch`. Expected values are M = qL²/8 and its ratio to 100 kN·m."""

from io import BytesIO

import openpyxl
import pytest
from notes import calc, command, pdf_pages

NOTE = calc("""
q = 10 kN/m
L = 6 m
k = 100 %
classe = "A"
require L > 0 m
M = k*q*L^2/8
V = q*L/2
check M <= 100 kN·m  # Flexion
check V <= 500 kN    # Cisaillement
""")


def batch(desk, cases, *options, note=NOTE, name="cas.csv"):
    desk.write(note, {name: cases})
    return command("batch", desk.note, desk.folder / name, "-o", desk.output, *options)


def verdicts(run):
    return [(own["name"], own["verdict"]) for own in run.json["cases"]]


def test_the_summary(desk):
    run = batch(desk, "Repère;L [m];q;classe\nP1;4;20 kN/m;B\n=P2;850 cm;1 600 daN/m;12\n", "--show", "M")
    assert run.code == 1 and run.err == ""
    assert (desk.output / "note-synthese.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "Cas;L [m];q [kN/m];classe;M [kN·m];Taux [%];Vérification déterminante;Verdict",
        "P1;4;20;B;40;40,0;Flexion;Vérifié",
        "'=P2;8,5;16;12;144,5;144,5;Flexion;NON VÉRIFIÉ",
    ]
    assert "=P2 8,5 16 12 144,5 144,5 Flexion NON VÉRIFIÉ" in " ".join(run.out.split())
    rows = list(openpyxl.load_workbook(desk.output / "note-synthese.xlsx").active.values)
    assert rows[4] == ("=P2", 8.5, 16, "12", 144.5, 144.5, "Flexion", "NON VÉRIFIÉ")


@pytest.mark.parametrize("cell", ["abc", "", "5 kN", "-5", "#DIV/0!", "5;6;7", "1.500", "2*3", "5 m # x", "5 m + 1 m"])
def test_a_bad_row_stops_no_other_and_is_no_pass(desk, cell):
    run = batch(desk, f"cas;L [m]\na;4\nb;{cell}\nc;5\n", "--json")
    assert (run.code, verdicts(run)) == (1, [("a", "passed"), ("b", "error"), ("c", "passed")])
    bad = run.json["cases"][1]
    assert (bad["line"], bad["passed"], bad["values"], bad["utilisation"]) == (3, False, {}, None)
    assert bad["diagnostics"][0]["file"] == ("note.md" if cell == "-5" else "cas.csv")
    assert "\nb;;;;;;ERREUR;" in (desk.output / "note-synthese.csv").read_text(encoding="utf-8")


def test_a_bare_number_is_not_taken_for_a_percentage(desk):
    assert verdicts(batch(desk, "k\n50 %\n50\n", "--json")) == [("1", "passed"), ("2", "error")]


def test_a_row_called_max_is_a_case(desk):
    run = batch(desk, "cas,L [m]\na,4.125\nb,5\nmax,5\n", "--json")
    assert run.code == 0
    assert [own["values"]["M"]["value"] for own in run.json["cases"]] == pytest.approx([21.26953125, 31.25, 31.25])


@pytest.mark.parametrize(
    ("cases", "options", "code"),
    [
        ("clase;L [m]\nA;4", (), "undefined"),
        ("M [kN·m]\n4", (), "redefined"),
        ("L [m];L [cm]\n4;5", (), "redefined"),
        ("L [kN]\n4", (), "dimension"),
        ("L\n4\n5", (), "dimension"),
        ("L [m]\n", (), "data"),
        ("L [m]\n4", ("--show", "Z"), "undefined"),
        ("L [m]\n4", ("--set", "L=5 m"), "redefined"),
    ],
)
def test_a_wrong_call_writes_nothing(desk, cases, options, code):
    run = batch(desk, cases, "--json", *options)
    assert (run.code, run.codes[0], desk.output.exists()) == (2, code, False)


def test_a_document_for_each_case_and_none_left_for_a_case_in_error(desk):
    batch(desk, "cas;L [m]\n../a;4\nb;5\n", "--to", "pdf,md")
    assert (desk.output / "cas" / "note-b.pdf").exists()
    run = batch(desk, "cas;L [m]\n../a;4\nb;x\n", "--to", "pdf,md")
    assert "« b » (cas.csv:3)" in run.err
    assert sorted(own.name for own in (desk.output / "cas").iterdir()) == ["note-a.md", "note-a.pdf"]
    page = pdf_pages(desk.output / "cas" / "note-a.pdf")[0]
    assert "Cas : ../a" in page and "20 kN" in page


def test_a_method_with_no_defaults_from_a_workbook(desk):
    book, content = openpyxl.Workbook(), BytesIO()
    for row in (("case", "L [m]", "q [kN/m]"), ("a", 4.125, 8)):
        book.active.append(row)
    book.save(content)
    note = calc("input q in kN/m\ninput L in m\nM = q*L^2/8", "en")
    run = batch(desk, content.getvalue(), "--json", note=note, name="cas.xlsx")
    assert (run.code, verdicts(run)) == (0, [("a", "unchecked")])
    assert "a,4.125,8,17.02,No check" in (desk.output / "note-summary.csv").read_text(encoding="utf-8")


def test_a_faulty_method_is_reported_for_each_row_that_reaches_it(desk):
    desk.write("", {"m.md": "::: if\n"})
    note = calc("L = 1 m") + "::: if L > 2 m\n" + calc("use ./m as m") + ":::\n"
    run = batch(desk, "L [m]\n3\n1\n4\n", "--json", note=note)
    assert [own for _, own in verdicts(run)] == ["error", "unchecked", "error"]


def test_documents_that_the_new_summary_does_not_cover_are_named_and_kept(desk):
    assert batch(desk, "cas;L [m]\na;4\nb;5\n", "--to", "md", "--json").warnings == []
    (found,) = batch(desk, "cas;L [m]\na;3\n", "--to", "md", "--json").warnings
    assert "(1) : note-b.md." in found["message"]
    assert "note-a.md ; note-b.md" in batch(desk, "cas;L [m]\na;2\n").err
    assert len(list((desk.output / "cas").iterdir())) == 2
