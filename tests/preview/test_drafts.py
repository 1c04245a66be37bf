"""A draft that reuses earlier work is the page that `build` gives, after any run of edits."""

import random
import re
from base64 import b64encode
from io import BytesIO

import openpyxl
import pytest
from notes import calc, command
from PIL import Image

import calcnotes
from calcnotes.engine import walk
from calcnotes.preview.pages import Pages

EXTRA = """
# Compléments {scope=C}
```calc
k = 2                       # Voir {{ plus_loin }}
f(x) = k*x
use ./local(a = f(H)) as l  # Pour {{ H }}
stated l.b = 9 m
```
```table
| n |
| 1 |
y = n*l.b                   # Avec {{ k }}
check y <= 30 m
```
```calc
plus_loin = 3
```
"""
LOCAL = """# Méthode locale
Soit {{ b }}.
```calc
input a
c = 2 m                     # Comparé à {{ b }}
b = ceil(a; 5 m) + c
```
::: if b > 11 m
```calc
d = 3*c
```
:::
"""


def edited(text, chance):
    """One number changed, one line taken out or doubled, or a paragraph put in."""
    lines = text.split("\n")
    kind, index = chance.random(), chance.randrange(len(lines))
    if kind < 0.7 and (numbers := list(re.finditer(r"(?<=[ ;])[1-8]", text))):
        at = chance.choice(numbers)
        return text[: at.start()] + str(int(at[0]) + 1) + text[at.end() :]
    if kind < 0.88:
        return "\n".join(lines[:index] + chance.choice([0, 2]) * [lines[index]] + lines[index + 1 :])
    return f"Un ajout.\n\n{text}"


def shown(pages, overrides=None):
    """The text of the draft, or its messages, once they have been compared with those of a build."""
    page, result = pages.page(overrides or {}), calcnotes.load(pages.path).evaluate(overrides, strict=False)
    assert page.messages == list(map(str, result.diagnostics))
    assert bool(page.frame) == (result.exit_code != 2)
    if not page.frame:
        return "\n".join(page.messages)
    body = "\n".join(html for section in page.sections for _, html in section.blocks)
    built = result.render("html").decode().replace('</div><div class="main-matter">\n', "")
    assert built[built.index(body[:20]) :][: len(body)].split("\n") == body.split("\n")
    assert page.meanings() in built
    assert sorted(own["passed"] for own in page.checks) == sorted(own.passed for own in result.checks)
    return " ".join(re.sub(r"<[^>]+>", "", body).split())


def history(desk, *texts, files=None):
    """What the preview shows after each save."""
    desk.write(texts[0], files)
    pages, seen = Pages(desk.folder), []
    for text in texts:
        desk.write(text)
        seen.append(shown(pages))
    return seen


@pytest.mark.parametrize("seed", range(3))
def test_draft_is_the_built_page(tmp_path, seed):
    chance = random.Random(seed)
    command("new", tmp_path, "--from", "memoire")
    (tmp_path / "chapitres/6-conclusion.md").write_text(EXTRA, encoding="utf-8")
    (tmp_path / "chapitres/local.md").write_text(LOCAL, encoding="utf-8")
    names = ["1-donnees.md", "2-stabilite.md", "6-conclusion.md", "6-conclusion.md", "local.md", "../bordereau.csv"]
    pages, sound = Pages(tmp_path), 0
    for _ in range(14):
        path = tmp_path / "chapitres" / chance.choice(names)
        before = path.read_text(encoding="utf-8")
        path.write_text(edited(before, chance), encoding="utf-8")
        if "erreur" in shown(pages, chance.choice([{}, {}, {"H": "3,5 m"}])):
            path.write_text(before, encoding="utf-8")
        else:
            sound += 1
    assert sound >= 5


def test_a_change_goes_only_as_far_as_it_alters_values(desk, monkeypatch):
    note = calc("a = 6 m\nuse ./local(a) as l\ne = 2*l.b")
    desk.write(note, {"local.md": LOCAL})
    pages, ran, run = Pages(desk.folder), [], walk._run
    pages.page({})
    monkeypatch.setattr(walk, "_run", lambda statement, place: ran.append(statement.span.text) or run(statement, place))
    desk.write(note.replace("6 m", "7 m"))
    pages.page({})
    assert ran == ["a = 7 m", "use ./local(a) as l", "input a", "b = ceil(a; 5 m) + c"]


def test_a_value_put_back_brings_back_its_quotations(desk):
    notes = [calc(f"a = {a} m\nuse ./local(a) as l") for a in (1, 6, 1)]
    first, second, third = history(desk, *notes, files={"local.md": LOCAL})
    assert "Comparé à 7" in first and "Comparé à 12" in second and third == first


def test_a_quotation_follows_a_name_that_comes_to_hide_another(desk):
    note = calc("x = 1") + "# Partie {scope=P}\n" + calc("y = 2 # Pour {{ x }}")
    before, after = history(desk, note, note + calc("x = 5"))
    assert "Pour 1" in before and "Pour 5" in after


def test_a_figure_follows_what_its_labels_quote(desk):
    note = "```drawing\nline (0; 0); (1 m; 0)\ntext (0; 0) # Repère {{ n }}\n```\n"
    before, after = history(desk, note + calc("n = 1"), note + calc("n = 2"))
    assert "Repère 1" in before and "Repère 2" in after


def test_a_column_follows_the_description_of_the_list_that_it_copies(desk):
    note = "```table a\nx = [1; 2] # Ancien\n```\n```table b\ny = a.x\n```\n"
    assert "Ancien" not in history(desk, note, note.replace("Ancien", "Nouveau"))[1]


def test_a_derivative_follows_a_formula_whose_value_is_the_same(desk):
    method = {"pente.md": calc("input x\ninput y\np = diff(y; x)")}
    for ending in ("p = diff(z; x)", "p = z {expand}"):
        note = calc(f"x = 2\ny = 2*x\nz = y + 1\n{ending}")
        before, after, moved = history(
            desk, note, note.replace("2*x", "x^2"), calc("u = 1\nv = 1\nw = 1") + note, files=method
        )
        assert before != after and moved.endswith(before[-12:])


def test_the_first_derivative_of_a_note_sees_todays_formulas(desk):
    note = calc("x = 2\ny = 2*x\nz = y + 1")
    squared = note.replace("2*x", "x^2")
    assert history(desk, note, squared, squared + calc("p = diff(z; x)"))[2].endswith("=4")


def test_a_root_names_what_a_kept_function_uses(desk):
    note = calc("k = 5\nf(a) = k*a^2\nz = solve(f(z) + k = 25; 0; 9)")
    assert history(desk, note, note.replace("k = 5", "k = 5 # Raideur").replace("25", "50"))[1].endswith("=3")


def test_messages_give_todays_lines(desk):
    note = calc("f(x) = x + 1 m\na = 2") + calc("b = f(1 m)")
    moved = "Un ajout.\n\n" + note
    seen = history(desk, note, moved, moved + calc("a = 3"), "\n" + moved.replace("f(1 m)", "f(1 s)"))
    assert "note.md:5" in seen[2] and "note.md:5" in seen[3]


def test_a_unit_that_a_method_no_longer_defines_is_unknown(desk):
    method = "---\nunits:\n  sac: 50 kg\n---\n" + calc("m = 2 sac -> kg")
    desk.write(calc("use ./m as m") + calc("n = 3 sac -> kg"), {"m.md": method})
    pages = Pages(desk.folder)
    assert "150" in shown(pages)
    for text, expected in [(method.replace("50 kg", "25 kg"), "75"), (calc("m = 1"), "unknown-unit")]:
        (desk.folder / "m.md").write_text(text, encoding="utf-8")
        assert expected in shown(pages)


def test_a_network_follows_the_table_that_it_borrows(desk):
    note = "```table points {hide}\n| nom | z [m] | q [L/s] |\n| R | 50 | 0 |\n| A | 10 | 0 |\n```\n"
    note += "```network r {hide}\nsource R = 50 m\nnodes points\npipes\n"
    note += "| de | vers | L [m] | D [mm] | C |\n| R | A | 1000 | 100 | 130 |\n```\n"
    note += "Charge de {{ max(r.nodes.H - r.nodes.z) }}."
    before, after = history(desk, note, note.replace("| 10 |", "| 20 |"))
    assert "Charge de 40" in before and "Charge de 30" in after


def test_a_table_follows_its_workbook(desk):
    note = '```table t\nfrom "bandes.xlsx"\n```\nSomme de {{ sum(t.L) }}.'
    pages = Pages(desk.write(note))
    for length in (4, 7, 4):
        book, content = openpyxl.Workbook(), BytesIO()
        for row in (["L [m]"], [length], [10]):
            book.active.append(row)
        book.save(content)
        desk.write(note, {"bandes.xlsx": content.getvalue()})
        assert f"Somme de {length + 10}" in shown(pages)


def test_an_image_follows_its_file(desk):
    note = "![Coupe](coupe.png)\n"
    pages = Pages(desk.write(note))
    for colour in ("red", "blue", "red"):
        Image.new("RGB", (8, 8), colour).save(content := BytesIO(), "png")
        desk.write(note, {"coupe.png": content.getvalue()})
        shown(pages)
        (html,) = (html for section in pages.page({}).sections for _, html in section.blocks if "<img" in html)
        assert b64encode(content.getvalue()).decode() in html


def test_a_frame_follows_the_table_that_it_borrows(desk):
    note = calc("Q = 10 kN/m") + "```table charges {hide}\n| sur | sens |\n| A-B | bas |\nq = Q\n```\n"
    note += "```frame p {hide}\nnodes\n| nœud | x [m] | y [m] | appui |\n"
    note += "| A | 0 | 0 | encastrement |\n| B | 2 | 0 | |\n"
    note += "members\n| de | vers |\n| A | B |\nE = 30 000 MPa\nA = 0,1 m^2\nI = 0,001 m^4\nloads charges\n```\n"
    note += "Moment de {{ max(abs(p.members.M_min)) }}."
    before, after = history(desk, note, note.replace("10 kN", "15 kN"))
    # q·L²/2
    assert "Moment de 20" in before and "Moment de 30" in after


def test_a_plate_follows_its_load_and_its_edges(desk):
    note = calc('q = 10 kPa\nbord = "appuyé"') + "```plate d {hide}\nspans 4 m; 4 m\nthickness 20 cm\n"
    note += "modulus 30 000 MPa\npoisson 0,3\nload q\nedges bord\nmesh 12\n```\nMoment de {{ d.M_x }}."
    seen = history(desk, note, note.replace("10 kPa", "20 kPa"), note.replace("appuyé", "encastré"))
    moments = [float(re.search(r"Moment de ([\d,]+)", text)[1].replace(",", ".")) for text in seen]
    # A square plate: 0.0479·q·a² on simple supports, 0.0231·q·a² between fixed edges.
    assert moments == pytest.approx([7.66, 15.33, 3.70], rel=0.04)


def test_the_count_of_failing_rows_follows_any_row(desk):
    note = "```table\n| poste | A_s [cm²/m] |\n| a | 9 |\n| b | 1 |\n"
    note += "use armatures/nappe(A_s; phi = 8 mm; e = 20 cm) as n\n```"
    before, after = history(desk, note, note.replace("| 1 |", "| 8 |"))
    assert "1 sur 2" in before and "2 sur 2" in after


def test_a_save_during_an_evaluation_leaves_nothing_old_behind(desk, monkeypatch):
    def method(factor):
        (desk.folder / "m.md").write_text(calc(f"input x\ny = {factor}*x"), encoding="utf-8")

    desk.write(calc("x = 10\nuse ./m(x = 1) as a") + calc("use ./m(x) as b\nstated x = 20\nstated b.y = 60"))
    method(1)
    pages, run = Pages(desk.folder), walk._run
    shown(pages)
    method(2)
    with monkeypatch.context() as during:
        during.setattr(walk, "_run", lambda statement, place: (place.trail and method(3), run(statement, place))[1])
        assert all(own.blocks for own in pages.page({}).sections)
    assert "=3×10=30" in shown(pages)


@pytest.mark.parametrize(
    ("block", "name", "text"),
    [('```table\nfrom "d.csv"\n```', "d.csv", "v\n{}\n"), (calc("use ./m as m"), "m.md", calc("v = {}"))],
)
def test_a_file_that_comes_to_hide_another(desk, block, name, text):
    desk.write("---\nchapters: [c/a.md]\n---\n", {"c/a.md": block, name: text.format(123)})
    pages = Pages(desk.folder)
    assert "123" in shown(pages)
    (desk.folder / "c" / name).write_text(text.format(456), encoding="utf-8")
    assert "456" in shown(pages)


SACK = {"m.md": "---\nunits:\n  sac: 50 kg\n---\n" + calc("m = 1")}
CURVE = "```plot\ncurve M + q*x for x from 0 to 3\n```"


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        (calc("use ./m as m") + calc("n = 3 sac"), calc("n = 3 sac"), "unknown-unit"),
        (calc("use ./m as m") + calc("n = 3 sac"), calc("n = 3 sac") + calc("use ./m as m"), "unknown-unit"),
        (calc("x = 2\nq = 3\nM = q*2") + CURVE, calc("x = 2\nq = 3\nM = q*x") + CURVE, "ambiguous"),
        (calc("M = 5N.m"), calc("N = 1 kN") + calc("M = 5N.m"), "ambiguous"),
    ],
)
def test_an_error_in_a_block_that_has_not_changed(desk, before, after, code):
    sound, faulty = history(desk, before, after, files=SACK)
    assert code not in sound and f"[{code}]" in faulty


def test_a_draw_in_a_method_is_drawn_again_for_a_new_condition(desk):
    note, files = calc("use ./m as m"), {"m.md": calc("a = draw(1; 40; 1)")}
    assert "40" in history(desk, note, note + calc("require m.a > 39"), files=files)[1]


def test_a_pasted_check_has_its_own_line_in_the_summary(desk):
    front, check = "---\nlists: [checks]\n---\n" + calc("a = 1"), calc("check a <= 2")
    pasted = [f"{front}# A\n{check}# B\n{check}", f"{front}# Z\n{check}{calc('b = 1')}# A\n{check}# B\n{check}"]
    seen = history(desk, f"{front}# A\n{check}", *pasted)
    assert [own.count("Vérifié") for own in seen] == [2, 4, 6]


def test_a_data_file_hidden_and_given_up_in_one_save(desk):
    table = '```table\nfrom "d.csv"\n```'
    desk.write(calc("use ./c/m as m"), {"c/m.md": table, "d.csv": "v\n123\n"})
    pages = Pages(desk.folder)
    assert "123" in shown(pages)
    desk.write(calc("use ./c/m as m"), {"c/m.md": calc("v = 789"), "c/d.csv": "v\n456\n"})
    assert "789" in shown(pages)


def test_the_audit_runs_only_what_a_stated_figure_reaches(desk, monkeypatch):
    note = calc("a = 2\nb = 3*a\nc = 5\nd = c + 1\ncheck d <= 7 # Limite\nstated c = 8\nstated d = 9")
    desk.write(note)
    pages, ran, run = Pages(desk.folder), [], walk._run
    page = pages.page({})
    monkeypatch.setattr(walk, "_run", lambda statement, place: ran.append(statement.span.text) or run(statement, place))
    assert all(own.blocks for own in page.sections)
    assert [own.split()[0] for own in ran] == ["c", "d", "check", "stated", "stated"]
    monkeypatch.undo()
    assert "Écart reporté" in shown(pages)
    desk.write(note.replace("c + 1", "c + a"))
    assert "Écart reporté" not in shown(pages)
