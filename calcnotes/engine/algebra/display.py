"""A flattened tree back in the words of its statement: in symbols, or with values."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from calcnotes.diagnostics.model import NoteError
from calcnotes.engine.algebra import trees as t
from calcnotes.engine.algebra.flattening import Flattener, Leaf
from calcnotes.engine.terms import Context, Findings, Term
from calcnotes.engine.values import Data
from calcnotes.language import nodes as n


def in_symbols(tree: n.Expression, flattener: Flattener, variables: Mapping[str, n.Expression]) -> n.Expression:
    names = {
        name: _symbol(leaf, flattener.context) for name, leaf in flattener.leaves.items() if t.mentions(tree, name)
    }
    return t.replaced(tree, {**names, **variables})


def with_values(
    tree: n.Expression,
    flattener: Flattener,
    variables: Mapping[str, n.Expression],
    known: Callable[[n.Expression], n.Expression] | None = None,
) -> n.Expression:
    """`known` puts values into what the statement itself says, so that a lookup shows its working there as usual."""

    def value(leaf: Leaf) -> n.Expression:
        node = leaf.term.node
        if isinstance(node, n.Number) or (known and leaf.at_hand and isinstance(node, n.Call)):
            return known(node) if known else node
        return n.Known(flattener.context.setting.value(leaf.term), node.span)

    names = {name: value(leaf) for name, leaf in flattener.leaves.items() if t.mentions(tree, name)}
    return t.replaced(tree, {**names, **variables})


def gives(tree: n.Expression, wanted: Term, value: Data, context: Context, tolerance: float) -> bool:
    """Whether a tree with values has the dimension and the value of a term, as a reader would compute it."""
    try:
        term = replace(context, entering={}, findings=Findings()).compile(tree)
        found = term.run()
    except NoteError:
        return False
    if term.unit.dimension is not wanted.unit.dimension or term.unit.offset != wanted.unit.offset:
        return False
    return bool(abs(found - value) <= tolerance * abs(value) if type(found) is type(value) is float else found == value)


def _symbol(leaf: Leaf, context: Context) -> n.Expression:
    """A value from elsewhere goes by a name that means it here or, if there is none, is written out."""
    variable, node = leaf.variable, leaf.term.node
    if leaf.at_hand:
        return node
    if variable and leaf.term.unit is variable.value.unit:
        parts = variable.name.split(".")
        for name in (".".join(parts[start:]) for start in reversed(range(len(parts)))):
            if context.scope.calls(variable, name) and name not in context.entering and name != context.defining:
                context.findings.shown[name] = variable
                return n.Name(name, node.span)
    value = context.setting.value(leaf.term)
    if value.shape.rank or value.shape.kind != "number":
        return n.Known(value, node.span)
    return t.quantity(value.typed or value.digits(6), value.unit.factors, node.span)
