"""`diff`, `integral` and `{expand}`. Expected values are textbook closed forms, unless a comment names a table."""

import math
import re

import pytest
from notes import calc, spaced

BEAM = "q = 10 kN/m\nL = 6 m\nx = 2 m\nM = q*x*(L - x)/2\n"
METHODS = {
    "poutre.md": calc("input q in kN/m\ninput L in m\ninput x in m\nR = q*L/2\nM = R*x - q*x^2/2"),
    "pente.md": calc("input M\ninput z\nV = diff(M; z)"),
    "cas.md": calc("input a") + "::: if a < 3 m\n" + calc("k = 1") + "::: else\n" + calc("k = 2") + ":::\n",
}


def bare(latex):
    """Without the spaces and braces that a writer is free to choose."""
    return re.sub("[ {}&]", "", latex)


def test_follows_definitions_functions_and_methods(desk):
    lines = {
        "V = diff(M; x)": 10e3,  # q (L/2 − x)
        "p = diff(V; x)": -10e3,
        "p_2 = diff(diff(M; x); x)": -10e3,
        "A = integral(M; x; 0; L)": 180e3,  # q L³/12
        "M_3 = integral(diff(M; x); x; 0; 3 m)": 45e3,  # q L²/8
        "V_f = diff(f(q); x)": 40e3,
        "V_g = g(1 m)": 20e3,
        "V_m = diff(b.M; x)": 10e3,
        "V_b = diff(b.M; b.x)": 10e3,
        "x_0 = solve(g(x_0) = 0; 0; L)": 3,
        "s = diff(f_t; f_c)": 0.06,
        "s_c = diff(c; x)": 1 / (2 * math.sqrt(2 * 6)) * 6,
    }
    before = (
        "f(k) = k*x^2\ng(t) = diff(q*t*(L - t)/2; t)\nuse ./poutre(q; L; x) as b\n"
        "f_c = 25 MPa\nf_t = 0,6 + 0,06*f_c -> MPa with f_c in MPa\nc = solve(c^2 = x*L; 0; L)\n"
    )
    run = desk.calc(BEAM + before + "\n".join(lines), files=METHODS)
    assert [run.si(line.split()[0]) for line in lines] == pytest.approx(list(lines.values()), rel=1e-7)
    assert (run.text("V"), run.text("A"), run.warnings) == ("10 kN", "180 kN·m²", [])
    assert run.values["V"]["substituted"] == "10 kN/m * (6 m - 2 * 2 m) / 2"
    assert run.values["A"]["substituted"] == "10 kN/m * (6 m)^3 / 12"


def test_follows_columns(desk):
    run = desk.check(
        "```table t\n| x [m] |\n|--|\n| 1 |\n| 4 |\nM = x^3\nV = diff(M; x)\nA = integral(M; x; 0; x)\n```\n"
    )
    assert run.si("t.V") == pytest.approx([3, 48])
    assert run.si("t.A") == pytest.approx([0.25, 64])


@pytest.mark.parametrize(
    ("note", "code"),
    [
        (calc(BEAM + "V(x) = diff(M; x)\ny = V(1 m)"), "ambiguous"),
        (calc(BEAM + "use ./pente(M; z = x) as p"), "ambiguous"),
        (calc("use ./poutre(q = 1 kN/m; L = 6 m; x = 2 m) as p\ny = integral(p.M; x; 0; 6 m)"), "ambiguous"),
        (calc(BEAM + "y = integral(M; x; 0; 3 s)"), "dimension"),
        (calc(BEAM + "use ./cas(a = x) as p\ny = integral(p.k; x; 0; L)"), "domain"),
        (calc(BEAM) + "```table t\n| k |\n|--|\n| 1 |\nc = k*x\n```\n" + calc("y = diff(sum(t.c); x)"), "domain"),
        (calc(BEAM) + "```table t\n| k |\n|--|\n| 1 |\nc = previous(c; 0 m) + x\ny = diff(c; x)\n```\n", "domain"),
        (calc(BEAM) + "```table t\n| k |\n|--|\n| 1 |\nuse ./poutre(q; L; x) as p\ny = diff(p.M; x)\n```\n", "domain"),
    ],
)
def test_a_dependence_that_cannot_be_followed_is_an_error(desk, note, code):
    assert desk.check(note, files=METHODS).codes == [code]


def test_the_derivative_of_a_constant_is_not_silent(desk):
    run = desk.calc(BEAM + "y = diff(q*L; x)")
    assert run.si("y") == 0
    assert [own["code"] for own in run.warnings] == ["ambiguous"]


def test_derivatives(desk):
    cases = {
        "tan(x)": 1 / math.cos(0.5) ** 2,
        "asin(x) - acos(x) + atan(x)": 2 / math.sqrt(0.75) + 0.8,
        "x^x": math.sqrt(0.5) * (1 + math.log(0.5)),
        "log10(x)/cbrt(x)": (1 / math.log(10) - math.log10(0.5) / 3) / 0.5 ** (4 / 3),
        "sinh(x)*tanh(x)": math.sinh(0.5) * (1 + 1 / math.cosh(0.5) ** 2),
        "max(x^2; 0.1)": 1,
        "x^2 if x < 0.5 else x - 0.25": 1,
        "(x - 0.5)^1.5": 0,
        "interp(x; [0; 0.4999; 1.4999]; [0; 5; 6])": 1,
        "interp(x; [0; 0.5]; [0; 5])": 10,
    }
    run = desk.calc("x = 0.5\n" + "\n".join(f"y{i} = diff({own}; x)" for i, own in enumerate(cases)))
    assert [run.si(f"y{i}") for i in range(len(cases))] == pytest.approx(list(cases.values()), rel=1e-7)


def test_integrals(desk):
    cases = {
        "sin(x)/x; x; 0; 1": 0.946083070367,  # Si(1), Abramowitz and Stegun, table 5.1
        "exp(-x^2); x; -1000; 2000": math.sqrt(math.pi),
        "1 + 1000*exp(-((x - 37.3)/0.001)^2); x; 0; 100": 100 + math.sqrt(math.pi),
        "1/sqrt(1 - x^2); x; -1; 1": math.pi,
        "ln(x); x; 0; 1": -1,
        "sin(x); x; 0; 2*pi": 0,
        "abs(x - 1); x; 3; 0": -2.5,
        "10 if 3.3 < x < 3.4 else 0; x; 0; 1000": 1,
        "interp(x; [0; 1; 3]; [0; 5; 6]); x; 0; 3": 13.5,
        "integral(x*t; t; 0; x); x; 0; 2": 2,
        "2 kN/x; x; 1 m; 3 m": 2000 * math.log(3),
    }
    run = desk.calc("\n".join(f"y{i} = integral({own})" for i, own in enumerate(cases)))
    assert [run.si(f"y{i}") for i in range(len(cases))] == pytest.approx(list(cases.values()), rel=1e-6, abs=0)
    again = desk.calc("\n".join(f"{name} = {own['substituted']}" for name, own in run.values.items()))
    assert [again.si(name) for name in run.values] == pytest.approx(list(cases.values()), rel=1e-3)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("diff(abs(x - 1); x)", "no derivative at x = 1"),
        ("diff(sqrt(x - 1); x)", "no derivative"),
        ("diff(x if x < 1 else x + 1; x)", "no derivative"),
        ("diff(interp(x; [0; 1; 3]; [0; 5; 6]); x)", "no derivative"),
        ("diff(floor(x); x)", "no derivative"),
        ("integral(1/x; x; 0; 1)", "diverges"),
        ("integral(1/x; x; -1; 1)", "diverges"),
        ("integral(1/(x - 0.3)^2; x; 0; 1)", "near x = 0.3"),
        ("integral(1 + 1e-6/x; x; 0; 1)", "diverges"),
        ("integral(tan(x); x; 0; pi)", "near x = 1.5708"),
        ("integral(sqrt(x); x; -1; 1)", "negative value"),
    ],
)
def test_kinks_and_divergences_are_errors(desk, call, words):
    (error,) = desk.calc(f"x = 1\ny = {call}", lang="en").errors
    assert error["code"] == "domain"
    assert words in spaced(error["message"])


def test_prints_real_notation(desk):
    page = desk.read(calc(BEAM + "V = diff(M; x)\nA = integral(M; x; 0; L)\nE = integral(exp(-t^2); t; 0; 1)"), "md")
    assert bare(r"\frac{\mathrm{d}M}{\mathrm{d}x}") in bare(page)
    assert bare(r"\int_{0}^{L}") in bare(page)
    assert bare(r"\frac{q \times {L}^{3}}{12}") in bare(page)
    assert page.count("Valeur obtenue numériquement.") == 1


def test_expand_goes_through_definitions_and_methods(desk):
    body = "G = 9 kN/m\nQ = 1 kN/m\nL = 6 m\np = 1,35*G + 1,5*Q if L > 0 else G\nuse ./poutre(q = p; L; x = L) as b\n"
    page = desk.read(calc(body + "F = 2*b.R {expand}"), "md", files=METHODS)
    assert bare(r"2 \times \frac{\left(1{,}35 \times G + 1{,}5 \times Q\right) \times L}{2}") in bare(page)


def test_a_formula_that_doubles_at_each_step_is_capped(desk):
    chain = "a0 = 1\n" + "".join(f"a{i + 1} = (a{i} + a{i})/2\n" for i in range(40))
    run = desk.calc(chain + "y = a40 {expand}")
    assert (run.si("y"), [own["code"] for own in run.warnings]) == (1, ["limit"])
    assert desk.calc(chain + "y = diff(a40; a0)").codes == ["limit"]


BRANCHES = "::: if {} < 3 m\n```calc\n{}\n```\n::: else\n```calc\n{}\n```\n:::\n"


@pytest.mark.parametrize(
    ("before", "integrand"),
    [
        (calc("use ./relais(a = x) as r"), "r.c.k*x"),
        (calc("f(n) = n*x") + BRANCHES.format("f(1)", "k = 1", "k = 2"), "k*x"),
        (BRANCHES.format("x", "g(u) = u", "g(u) = 2*u"), "g(x)"),
        (BRANCHES.format("x", "g(u) = u", "g(u) = 2*u") + calc("k = g(1)"), "k*x"),
    ],
)
def test_integrand_chosen_by_a_branch_however_far_from_it(desk, before, integrand):
    uses = "use ./fixe(n = {}) as c"
    files = {"relais.md": calc("input a") + BRANCHES.format("a", uses.format(1), uses.format(2))}
    note = calc("x = 2 m") + before + calc(f"A = integral({integrand}; x; 0; 6 m)")
    run = desk.check(note, files=files | {"fixe.md": calc("input n\nk = n")})
    assert ["::: if" in own["message"] for own in run.json["diagnostics"] if own["severity"] == "error"] == [True]


def test_a_branch_on_another_value_leaves_the_integral_alone(desk):
    note = calc("x = 2 m\nb = 1 m") + BRANCHES.format("b", "g(u) = u", "g(u) = 2*u")
    assert desk.check(note + calc("A = integral(g(x); x; 0; 6 m)")).si("A") == pytest.approx(18)


def test_a_value_depends_on_what_a_function_in_its_condition_reads(desk):
    run = desk.check(calc("x = 2 m\nf(n) = n*x") + BRANCHES.format("f(1)", "k = 1 + 0", "k = 2 + 0"))
    assert run.values["k"]["depends_on"] == ["x"]
