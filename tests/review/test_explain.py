"""`calcnotes explain`. Influences are those of the closed forms: M varies as q × L²."""

import pytest
from notes import calc, command, spaced

NOTE = (
    calc("g = 6 kN/m # Permanente\nq = 4 kN/m\nautre = 3")
    + "```table t\n| nom | L [m] |\n| A | 4 |\n| B | 6 |\n"
    + "use rdm/poutre-sur-deux-appuis(q = g + q; L) as p\n```\n"
    + calc("M = max(t.p.M)\nn = ceil(M/(10 kN·m))\ncheck M <= 60 kN·m # Flexion\nz = autre")
)


def explain(desk, name, note=NOTE):
    return command("explain", desk.write(note), name, "--json")


def influences(run):
    return {own["name"]: own for own in run.json["explanation"]["influences"]}


def test_tree_goes_through_tables_and_methods(desk):
    lines = [spaced(line) for line in command("explain", desk.write(NOTE), "M").out.split("\n")]
    assert lines[0] == "M = max(t.p.M) = 45 kN·m (note.md:13)"
    assert lines[1].startswith(" t.p.M = q * L^2 / 8 = [20 kN·m; 45 kN·m] (calcnotes:rdm/poutre-sur-deux-appuis.md:")
    assert " g = 6 kN/m (note.md:2) # Permanente" in lines
    assert not any("autre" in line for line in lines)


@pytest.mark.parametrize("name", ["M", "Flexion", "note.md:15"])
def test_inputs_ranked_by_influence(desk, name):
    found = influences(explain(desk, name))
    assert list(found) == ["t.L", "g", "q"]
    assert [own["up"] for own in found.values()] == pytest.approx([2.01, 0.6, 0.4])
    assert all(own["smooth"] for own in found.values())


def test_step_is_named_rather_than_called_no_influence(desk):
    assert influences(explain(desk, "n"))["g"].items() >= {"up": 0, "smooth": False, "steps": ["n"]}.items()
    assert "par paliers (n)" in command("explain", desk.note, "n").out


def test_branch_and_range_near_the_value(desk):
    note = (
        calc("a = 10\nb = 1\nrequire b <= 1")
        + "::: if a <= 10\n"
        + calc("x = 2*b")
        + "::: else\n"
        + calc("x = 3*b")
        + ":::\n"
    )
    found = influences(explain(desk, "x", note))
    assert (found["a"]["up"], found["a"]["down"], found["a"]["smooth"]) == (50, 0, False)
    assert found["b"]["up"] is None


def test_inputs_are_found_through_a_table_in_a_method_run_by_row(desk):
    """Each row gives (1 + 2) × k × x, or the floor on the row whose x is below 2."""
    inner = (
        calc("input x\ninput k\ninput floor_") + "```table u\n| n |\n| 1 |\n| 2 |\ny = n*k*x\n```\n"
        "::: if x >= 2\n" + calc("z = sum(u.y)") + "::: else\n" + calc("z = floor_") + ":::\n"
    )
    desk.write("", {"inner.md": inner})
    note = calc("k = 2\nlow = 6") + "```table t\n| x |\n| 3 |\n| 1 |\nuse ./inner(x; k; floor_ = low) as m\n```\n"
    found = influences(explain(desk, "s", note + calc("s = sum(t.m.z)")))
    assert {name: round(found[name]["up"], 2) for name in ("k", "low")} == {"k": 0.75, "low": 0.25}


def test_unknown_name(desk):
    (error,) = explain(desk, "p.M").errors
    assert "t.p.M" in error["message"]


def test_check_warns_of_an_input_that_nothing_uses(desk):
    note = (
        calc("a = 1\nb = 2\nc = 3\nd = 4\ne = 5\nf(x) = x*e\ny = 2*a")
        + "{{ c }}\n::: if a > 5\n"
        + calc("z = d")
        + ":::\n"
    )
    run = desk.check(note)
    assert (run.code, [(own["code"], own["line"]) for own in run.json["diagnostics"]]) == (0, [("unused", 3)])


@pytest.mark.parametrize("name", ["g", "t.L"])
def test_input_is_said_to_be_one(desk, name):
    assert f"{name} est une donnée" in command("explain", desk.write(NOTE), name).out


def test_influence_goes_through_a_table_that_a_network_borrows(desk):
    """Hazen and Williams' loss varies as the flow to the power 1.852."""
    note = calc("dotation = 0,01 L/s") + "```table points\n| nom | z [m] | n |\n| R | 50 | 0 |\n| A | 10 | 1000 |\n"
    note += "q = n*dotation\n```\n```network r\nsource R = 50 m\nnodes points\npipes\n"
    note += "| de | vers | L [m] | D [mm] | C |\n| R | A | 1000 | 100 | 130 |\n```\n"
    found = influences(explain(desk, "perte", note + calc("perte = max(r.nodes.H) - min(r.nodes.H)")))["dotation"]
    assert [found["up"], found["down"]] == pytest.approx([100 * (own**1.852 - 1) for own in (1.01, 0.99)], abs=0.01)
