"""A formula over a range: compiled once, then run at as many points as its shape needs."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from calcnotes.diagnostics.model import Label, NoteError, error, say
from calcnotes.engine import dimensions as d
from calcnotes.engine.compiler import compile_formula
from calcnotes.engine.figures.result import Point
from calcnotes.engine.ledger import Place
from calcnotes.engine.results import ValueResult
from calcnotes.engine.scope import Scope, Variable
from calcnotes.engine.terms import Context, Term, close, each
from calcnotes.language import nodes as n
from calcnotes.language.statements import Formula
from calcnotes.records import record

_INTERVALS = 120
# A segment is halved while its middle strays by more than this part of the curve's extent, to keep peaks sharp.
_STRAY = 0.0005
_HALVINGS = 8
_MOST_POINTS = 2000


@record
class Curve:
    """`trace` gives its points in SI units, told which of the two axes are logarithmic."""

    terms: tuple[Term, Term]
    trace: Callable[[Sequence[bool]], list[Point]]


def compile_range(bounds: Sequence[n.Expression], context: Context) -> tuple[Term, Term]:
    """The two ends, each in the shape that they share."""
    terms = each(lambda node: d.single(d.numeric(context.compile(node), context), context), bounds)
    shape = d.common_shape(terms, context, "dimension.plot-range")
    if close(terms[0].run(), terms[1].run()):
        raise error("domain.plot-range", bounds[0].span.to(bounds[1].span))
    return replace(terms[0], shape=shape), replace(terms[1], shape=shape)


def compile_curve(
    formulas: Sequence[Formula],
    variable: n.Name,
    bounds: Sequence[n.Expression],
    place: Place,
    own: Mapping[str, ValueResult],
) -> Curve:
    """`own` holds the values that the block itself defines."""
    outside = place.context()
    start, end = compile_range(bounds, outside)
    low, high = start.run(), end.run()
    shape = place.setting.settled(start.shape, (low, high)).shape
    current = [low]

    def compile_one(formula: Formula) -> Term:
        context = place.context().binding({variable.name: Term(shape, lambda: current[0], variable, True)})
        term = d.single(d.numeric(compile_formula(formula, context), context), context)
        place.report([*outside.findings.warnings, *context.findings.warnings])
        _refuse_frozen(term, variable, context, place, own)
        if not term.varies:
            raise error("domain.flat-curve", term.span, variable=variable.span.text)
        return term

    x, y = each(compile_one, formulas)

    def trace(logarithmic: Sequence[bool]) -> list[Point]:
        is_variable = [isinstance(term.node, n.Name) for term in (x, y)]
        geometric = min(low, high) > 0 and any(map(min, is_variable, logarithmic))

        def at(fraction: float) -> Point:
            between = low * (high / low) ** fraction if geometric else low + (high - low) * fraction
            current[0] = high if fraction == 1 else between
            place.ledger.count(variable.span)
            try:
                return x.run(), y.run()
            except NoteError as fault:
                value = place.setting.show(current[0], shape.unit)
                where = say("label.on-curve", variable=variable.span.text, value=value)
                raise fault.reached_from(Label(variable.span, where)) from None

        return _sample(at, logarithmic)

    return Curve((x, y), trace)


def _sample(at: Callable[[float], Point], logarithmic: Sequence[bool]) -> list[Point]:
    points = {index / _INTERVALS: at(index / _INTERVALS) for index in range(_INTERVALS + 1)}

    def seen(fraction: float, axis: int) -> float:
        value = points[fraction][axis]
        return math.log(value) if logarithmic[axis] and value > 0 else value

    extents = [max(seen(own, axis) for own in points) - min(seen(own, axis) for own in points) for axis in (0, 1)]
    rough = list(pairwise(points))
    for _ in range(_HALVINGS):
        if len(points) + len(rough) > _MOST_POINTS:
            break
        pending, rough = rough, []
        for start, end in pending:
            middle = (start + end) / 2
            points[middle] = at(middle)
            strays = (abs(seen(middle, axis) - (seen(start, axis) + seen(end, axis)) / 2) for axis in (0, 1))
            if any(stray > _STRAY * extent for stray, extent in zip(strays, extents, strict=True)):
                rough += [(start, middle), (middle, end)]
    return [points[fraction] for fraction in sorted(points)]


def _namesakes(name: str, scope: Scope | None) -> list[Variable]:
    """The values of this name in a scope and around it, the outermost first."""
    if scope is None:
        return []
    binding = scope.names.get(name)
    return [*_namesakes(name, scope.outer), *([binding] if isinstance(binding, Variable) else [])]


def _refuse_frozen(
    term: Term, variable: n.Name, context: Context, place: Place, own: Mapping[str, ValueResult]
) -> None:
    """Refuses a value that was computed from the note's own value of the variable, and so would not move with it.

    Its definition is not followed instead: a `require` or a `::: if` may have made it hold for that one value only.
    """
    namesakes = _namesakes(variable.name, place.scope)
    if not namesakes:
        return
    # The answer depends on how the values were computed, of which a memory knows nothing.
    place.ledger.unrepeatable += 1
    fixed, start = {own.name for own in namesakes}, namesakes[0].span.start
    cleared: set[str] = set()
    for used in (*context.findings.uses.values(), *context.findings.indirect.values()):
        if used.name in fixed and used.name not in context.findings.indirect:
            continue
        pending = [used]
        for value in pending:
            result = own.get(value.name) or place.ledger.values.get(value.name)
            # A method that runs on a table's rows keeps no record, so whatever it computed later is in doubt.
            in_doubt = not (result or place.recorded or value.value.typed) and value.span.start > start
            if value.name in fixed or in_doubt:
                key = "ambiguous.frozen-function" if used.name in fixed else "ambiguous.frozen-value"
                raise error(key, term.span, name=used.name.rpartition(".")[2], variable=variable.span.text)
            if result and value.name not in cleared:
                cleared.add(value.name)
                pending += [*result.findings.uses.values(), *result.findings.indirect.values()]
