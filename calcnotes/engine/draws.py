"""`x = draw(low; high; step)` and `x = choice(a; b; …)`: the call gives way to a quantity, as if it had been typed."""

import math
from decimal import Decimal
from fractions import Fraction

from calcnotes.diagnostics.model import error
from calcnotes.engine import dimensions as d
from calcnotes.engine.compiler import count_arguments
from calcnotes.engine.functions.drawn import FUNCTIONS
from calcnotes.engine.ledger import Place
from calcnotes.engine.scope import Function
from calcnotes.engine.substitution import written
from calcnotes.engine.terms import Context, Term
from calcnotes.engine.values import Value
from calcnotes.language import nodes as n
from calcnotes.language import statements as s
from calcnotes.quantities.numbers import significant
from calcnotes.quantities.unit import Unit

# A computed bound is cut to so many digits, which leaves out those on which two machines may differ.
_DIGITS = 12


def call_to_draw(statement: s.Definition, place: Place) -> n.Call | None:
    call = n.ungrouped(statement.formula.expression)
    if not isinstance(call, n.Call) or call.name not in FUNCTIONS or statement.formula.empirical:
        return None
    return None if isinstance(place.scope.find(call.name), Function) or not place.recorded else call


def drawn(name: n.Name, call: n.Call, place: Place) -> n.Expression:
    """A rerun finds the draw in the ledger, so it stays the same even if the bounds have moved."""
    ledger, full_name = place.ledger, place.scope.prefix + name.name
    if place.side == "solution":
        raise error("syntax.draw-in-solution", call.span, name=name.span.text)
    ledger.unrepeatable += 1
    if full_name not in ledger.drawn:
        count_arguments(call, FUNCTIONS[call.name].fewest, FUNCTIONS[call.name].most)
        context = place.context()
        terms = context.compile_all(call.arguments)
        if call.name == "choice":
            d.common_shape(terms, context, "dimension.list", any_zero=False)
            ledger.drawn[full_name] = _as_typed(terms[ledger.variant.pick(full_name, len(terms))], context)
        else:
            first, step, count, decimals, unit = _range(call, terms, context)
            number = first + step * ledger.variant.pick(full_name, count)
            digits = f"{Decimal(f'{int(number * 10**decimals)}e-{decimals}'):f}"
            ledger.drawn[full_name] = written(digits, Value(context.number(unit), 0.0), call.span)
        place.report(context.findings.warnings)
    return ledger.drawn[full_name]


def _as_typed(term: Term, context: Context) -> n.Expression:
    if n.is_bare(term.node):
        return term.node
    value = context.setting.value(d.single(term, context))
    if value.shape.kind == "text":
        return n.Text(value.data, term.span)
    d.numeric(term, context)
    return written(_digits(value), value, term.span)


def _digits(value: Value) -> str:
    return str(value.typed or significant(value.unit.from_si(value.data), _DIGITS))


def _range(call: n.Call, terms: list[Term], context: Context) -> tuple[Fraction, Fraction, int, int, Unit]:
    """The first value, the step, how many values there are, their decimals and their unit."""
    terms = [d.single(d.numeric(term, context), context) for term in terms]
    low, high, step = map(context.setting.value, terms)
    if low.unit.offset or high.unit.offset:
        if low.unit.factors != high.unit.factors or step.unit.dimension is not low.unit.dimension:
            raise error("dimension.draw-temperature", call.span)
        units = [low.unit]
    else:
        d.common_shape(terms, context, "dimension.step")
        units = [low.unit, step.unit] if low.typed and not d.is_bare_zero(terms[0].node) else [step.unit]
    start, end, pace = (Fraction(_digits(own)) * own.unit.exact_scale for own in (low, high, step))
    if pace <= 0:
        raise error("domain.positive", terms[2].span, name=call.name, value=_shown(step, context))
    if not low.typed:
        start = math.ceil(start / pace) * pace
    if start > end:
        raise error("domain.draw-empty", call.span, low=_shown(low, context), high=_shown(high, context))
    for unit in units:
        first, stride = start / unit.exact_scale, pace / unit.exact_scale
        typed = len(step.typed.partition(".")[2]) if step.typed and step.unit.factors == unit.factors else 0
        for decimals in range(typed, _DIGITS + 1):
            if all((own * 10**decimals).denominator == 1 for own in (first, stride)):
                return first, stride, (end - start) // pace + 1, decimals, unit
    raise error("domain.draw-step", terms[2].span)


def _shown(value: Value, context: Context) -> str:
    return context.setting.show(value.data, value.unit)
