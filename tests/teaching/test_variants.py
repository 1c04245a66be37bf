"""`calcnotes variants`, judged by the files that it writes."""

import csv
import re
import zlib
from contextlib import suppress
from xml.etree import ElementTree

import openpyxl
import pypdfium2
import pytest
from notes import ROOT, calc, command, pdf_pages

from calcnotes.teaching.file_names import file_names

DATA = calc("q = draw(10 kN/m; 90 kN/m; 1 kN/m)  # Charge\nL = draw(4 m; 9 m; 0,10 m)")
BEAM = DATA + "::: solution\n" + calc("M = q*L^2/8 {answer, tolerance=2 %}  # Moment\nV = q*L/2 {answer}") + ":::\n"
TELLTALE = """---
title: Poutre
attach_sources: true
lists: [toc, tables, nomenclature, checks]
revisions:
  - index: B
    description: SECRETrévision
---
# Données

```calc
q = draw(10 kN/m; 90 kN/m; 1 kN/m)  # Charge
# SECRETremarque
W = 0*q + 73 579 kN/m               # SECRETformule
require W > q                       # SECRETcondition
```

```table
# SECRETtableau
| a |
| 1 |
b = a*73 579
```

::: question
Calculer le moment[^q].
:::

# SECRETvide

::: solution
## SECRETtitre
SECRETprose[^s]

```calc
Z = 2*W {answer}                    # SECRETdescription, avec {{ W }}
check W < q                         # SECRETvérification
```
:::

[^q]: Note de l'énoncé.
[^s]: SECRETnote
"""


def variants(desk, note, *options, students=None):
    desk.write(note, {"classe.csv": students} if students else None)
    listed = ("--students", desk.folder / "classe.csv") if students else ()
    return command("variants", desk.note, "-o", desk.output, "--json", *listed, *options)


def data(run):
    return {own["name"]: own["inputs"] for own in run.json["variants"]}


def all_that_is_in(path):
    """Text, bookmarks, metadata, the number of attachments, and the bytes with their streams inflated."""
    raw = path.read_bytes()
    streams = []
    for found in re.finditer(rb"stream\r?\n", raw):
        with suppress(zlib.error):
            streams.append(zlib.decompressobj().decompress(raw[found.end() :]))
    with pypdfium2.PdfDocument(path) as pdf:
        marks = [own.get_title() for own in pdf.get_toc()]
        more = [*marks, *pdf.get_metadata_dict().values(), f"attachments={pdf.count_attachments()}"]
    return " ".join([*pdf_pages(path), *more, b"".join([raw, *streams]).decode("latin-1")])


def test_the_solution_is_nowhere_in_a_question(desk):
    assert variants(desk, TELLTALE, "-n", 1, "--seed", 864213).code == 1
    solution = all_that_is_in(desk.output / "corriges" / "note-01-corrige.pdf")
    told = set(re.findall(r"SECRET\w+", TELLTALE)) | {"73 579", "NON VÉRIFIÉ", "attachments=1"}
    assert [own for own in told if own not in solution] == []
    asked = ElementTree.parse(desk.output / "note-moodle.xml").findtext(".//questiontext/text")
    pdfs = [desk.output / "enonces" / "note-01-enonce.pdf", desk.output / "note-enonces-a-imprimer.pdf"]
    for question in (*map(all_that_is_in, pdfs), asked):
        assert "Calculer le moment" in question and "Note de l'énoncé" in question
        assert not re.search(r"SECRET|73\s?579|VÉRIFI|[vV]érifi|attachments=[1-9]|EmbeddedFile|864213", question)


def test_a_reference_from_the_question_to_the_solution_writes_nothing(desk):
    run = variants(desk, "Voir @eq:m.\n\n" + BEAM.replace("{answer}", "{#eq:m}"), "-n", 2)
    assert (run.code, run.codes, desk.output.exists()) == (2, ["reference"], False)


def test_the_key_and_moodle_hold_the_closed_forms(desk):
    assert variants(desk, "---\ntitle: A/B <&>\n---\n" + BEAM, "-n", 3).code == 0
    raw = (desk.output / "note-reponses.csv").read_bytes()
    header, *rows = csv.reader(raw.decode("utf-8-sig").splitlines(), delimiter=";")
    assert raw.startswith(b"\xef\xbb\xbf")
    assert header == ["Variante", "q [kN/m]", "L [m]", "M [kN·m]", "V [kN]"]
    sheet = list(openpyxl.load_workbook(desk.output / "note-reponses.xlsx").active.values)[3:]
    quiz = ElementTree.parse(desk.output / "note-moodle.xml").getroot()
    assert [own.get("type") for own in quiz] == ["category", *["numerical"] * 3] * 2
    assert quiz[0].findtext("category/text") == "$course$/top/A∕B <&>/M"
    for rank, row in enumerate(rows):
        q, span, moment, _ = (float(cell.replace(",", ".")) for cell in row[1:])
        assert moment == pytest.approx(q * span**2 / 8, rel=5e-4)
        assert sheet[rank][3] == pytest.approx(q * span**2 / 8)
        for question, exact, share in ((quiz[1 + rank], q * span**2 / 8, 0.02), (quiz[5 + rank], q * span / 2, 0.01)):
            assert float(question.findtext("answer[@fraction='100']/text")) == pytest.approx(exact)
            assert float(question.findtext("answer/tolerance")) == pytest.approx(share * exact, rel=1e-5)
            assert r"\frac" in question.findtext("generalfeedback/text")
            assert r"\frac" not in question.findtext("questiontext/text")
        assert f"{row[2]} m" in pdf_pages(desk.output / "enonces" / f"note-0{rank + 1}-enonce.pdf")[0]


def test_without_a_mark_the_answer_is_the_last_number_of_each_solution(desk):
    note = DATA + "".join(
        f"::: solution\n{calc(body)}:::\n" for body in ("a = 2*q\nb = 2*a", "c = 2*b\nd = 2*c {hide}")
    )
    assert list(variants(desk, note, "-n", 1).json["variants"][0]["answers"]) == ["b", "c"]


@pytest.mark.parametrize(("options", "firsts"), [((), [0, 3]), (("--duplex",), [0, 4])])
def test_each_question_starts_a_sheet(desk, options, firsts):
    variants(desk, "Un\n\n::: pagebreak\nDeux\n\n::: pagebreak\n" + BEAM, "-n", 2, *options)
    pages = pdf_pages(desk.output / "note-enonces-a-imprimer.pdf")
    assert [index for index, page in enumerate(pages) if "Page 1 / 3" in page] == firsts


def test_variants_differ_while_they_can(desk):
    note = calc("x = draw(1; 4; 1)\ny = 2*x")
    four, five = variants(desk, note, "-n", 4), variants(desk, note, "-n", 5)
    assert sorted(own["x"]["si"] for own in data(four).values()) == [1, 2, 3, 4]
    assert data(four).items() <= data(five).items()
    assert (len(four.warnings), len(five.warnings)) == (0, 1)


def test_the_list_and_its_order_change_nobodys_data(desk):
    before = data(variants(desk, BEAM, students="Étudiant A\nÉtudiant B\n"))
    after = data(variants(desk, BEAM, students="N°;Nom\n1;Étudiant C\n2;Étudiant B\n3;Étudiant A\n".encode("cp1252")))
    assert len(before) == 2 and before.items() <= after.items()
    assert before["Étudiant A"] != data(variants(desk, BEAM, "--seed", 1, students="Étudiant A"))["Étudiant A"]


def test_an_identifier_outlives_a_corrected_name_and_a_student_can_draw_again(desk):
    lists = ("Nom,Prénom,Matricule\nAa,B,007", "Matricule;Nom\n007;Autre", "Matricule;Nom;Tirage\n007;Autre;2")
    first, renamed, redrawn = (next(iter(data(variants(desk, BEAM, students=own)).values())) for own in lists)
    assert first == renamed != redrawn


def test_students_who_share_data_are_named(desk):
    run = variants(desk, calc("x = choice(1)\ny = 2*x"), students="Aa\nBb")
    assert "Aa = Bb" in run.warnings[0]["message"]


def test_names_stay_text(desk):
    names = ["=1+1", "../../dehors", "<b>&]]>", '#read("x") $', "@x", "@X"]
    lines = "\n".join('"' + own.replace('"', '""') + '"' for own in ["Nom", *names])
    run = variants(desk, BEAM, students=lines)
    assert len({own.name.lower() for own in (desk.output / "enonces").iterdir()}) == len(names)
    cells = [row[0] for row in openpyxl.load_workbook(desk.output / "note-reponses.xlsx").active.iter_rows(min_row=4)]
    assert [(own.value, own.data_type) for own in cells] == [(own, "s") for own in names]
    assert "\n'=1+1;" in (desk.output / "note-reponses.csv").read_text(encoding="utf-8")
    titles = [own.text for own in ElementTree.parse(desk.output / "note-moodle.xml").findall(".//name/text")]
    for name, title, made in zip(names, titles, run.json["variants"], strict=False):
        assert name in title and name in pdf_pages(made["question"])[0]


def test_file_names_suit_windows():
    names = file_names("n", ["CON", "a/b", "a\\b", "A.B.", "..", "é" * 300, "e\u0301"])
    assert names == ["n-CON", "n-a-b", "n-a-b~2", "n-A-B~3", "n-_", "n-" + "é" * 40, "n-é"]


def test_a_fault_in_one_variant_gives_its_data_and_writes_nothing(desk):
    run = variants(desk, calc("x = draw(1; 3; 1)\ny = 1/(x - 2)"), "-n", 3)
    assert (run.code, desk.output.exists()) == (2, False)
    assert "x = 2" in run.warnings[0]["message"]


@pytest.mark.parametrize(("options", "students"), [((), None), (("-n", 1), "Aa\nBb"), ((), "Nom;Prénom\n")])
def test_a_wrong_call(desk, options, students):
    assert (variants(desk, BEAM, *options, students=students).code, desk.output.exists()) == (2, False)


def beam(L, G, Q, b, h, f_c28, f_e):
    moment, d, f_bu = (1.35 * G + 1.5 * Q) * L**2 / 8, 0.9 * h, 0.85 * f_c28 / 1.5
    # The equilibrium of the rectangular block, solved for its force.
    return "A_s", b * d * f_bu * (1 - (1 - 2 * moment / (b * d * d * f_bu)) ** 0.5) / (f_e / 1.15)


def footing(sol, G, Q, a, q_u, f_e):
    load = 1.35 * G + 1.5 * Q
    side = next(own for own in range(5, 500, 5) if (own / 100) ** 2 * q_u >= load)
    depth = next(own for own in range(5, 500, 5) if 4 * own >= side - round(100 * a))
    return "A_s", load * (side - 100 * a) / (8 * depth * f_e / 1.15)


def pumping(Q, D, L, H_g, eta):
    return "P", 9810 * Q * (H_g + 1.1 * 10.667 * L * (Q / 140) ** 1.852 / D**4.871) / eta


def channel(b, y, s, S_0, n):
    return "Q", ((b + s * y) * y) ** (5 / 3) / (b + 2 * y * (1 + s * s) ** 0.5) ** (2 / 3) * S_0**0.5 / n


def slab(**given):
    per_area = given["e_f"] * given["p_f"] + given["e"] * (given["p_b"] + given["r"] * given["p_a"])
    return "p", 1.05 * 1.18 * per_area


@pytest.mark.parametrize(
    ("name", "closed_form"),
    [("poutre", beam), ("semelle", footing), ("refoulement", pumping), ("channel", channel), ("devis", slab)],
)
def test_the_shipped_exercises(tmp_path, name, closed_form):
    run = command("variants", ROOT / "projects" / "exercices" / f"{name}.md", "-n", 2, "-o", tmp_path, "--json")
    assert (run.code, run.warnings) == (0, [])
    for variant in run.json["variants"]:
        answer, expected = closed_form(**{key: own["si"] for key, own in variant["inputs"].items()})
        assert variant["answers"][answer]["si"] == pytest.approx(expected, rel=3e-4)


def test_a_note_that_uses_exercises_is_one_too(tmp_path):
    run = command("variants", ROOT / "projects" / "exercices", "-n", 1, "-o", tmp_path, "--json")
    question = " ".join(pdf_pages(run.json["variants"][0]["question"]))
    assert run.code == 0 and "Find the discharge" in question and "corrigé" not in question.lower()
    assert "--seed" not in question
    images = ElementTree.parse(tmp_path / "exercices-moodle.xml").find(".//questiontext")
    named = re.findall(r'@@PLUGINFILE@@/([^"]+)', images.findtext("text"))
    assert len(named) == 2 and named == [own.get("name") for own in images.findall("file")]


def test_papers_of_an_earlier_class_are_named_and_kept(desk):
    assert variants(desk, BEAM, "-n", 3).warnings == []
    (desk.output / "enonces" / "consignes.pdf").touch()
    run = variants(desk, BEAM, "-n", 2, "--seed", 1)
    assert run.code == 0
    assert [re.findall(r"\S+\.pdf", own["message"]) for own in run.warnings] == [
        ["note-03-enonce.pdf"],
        ["note-03-corrige.pdf"],
    ]
    assert (desk.output / "enonces" / "note-03-enonce.pdf").exists()
