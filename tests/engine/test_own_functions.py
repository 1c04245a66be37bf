"""Calls of one function share its checked body, and never each other's arguments."""

import pytest
from notes import calc

FUNCTIONS = calc("f(a; b) = 10*a + b\ng(a) = f(a; 1) + f(2; a)")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("f(x; f(x + 1; x))", [31, 52, 73]),
        ("f(f(x; x); x) - f(x; x)", [100, 200, 300]),
        ("f(x; 1) + f(x; 2) + f(1; x)", [34, 55, 76]),
        ("f(x; 1 + 1) - f(x; 2 + 2)", [-2, -2, -2]),
        ("g(x) - g(x + 1)", [-11, -11, -11]),
        ("f(x; previous(f(x; x); 0))", [10, 31, 52]),
        ("f(x*1 m; x*1 cm)/(1 m) + f(x; x)", [21.01, 42.02, 63.03]),
    ],
)
def test_calls_in_one_formula(desk, formula, expected):
    run = desk.check(FUNCTIONS + f"```table t\nx = [1; 2; 3]\ny = {formula}\n```")
    assert run.si("t.y") == pytest.approx(expected)


def test_each_statement_depends_on_what_the_body_uses(desk):
    run = desk.check(calc("k = 3\nf(a) = k*a\nu = f(1)\nv = f(1)"))
    assert run.values["u"]["depends_on"] == run.values["v"]["depends_on"] == ["k"]


def test_a_fault_names_the_call_that_has_it(desk):
    run = desk.check(calc("f(a) = 1/a") + "```table\nx = [1; 2]\ny = f(x)\nz = f(x - 2)\n```")
    (fault,) = (own for own in run.json["diagnostics"] if own["severity"] == "error")
    assert (fault["line"], [own["line"] for own in fault["trail"]]) == (2, [7, 7])
