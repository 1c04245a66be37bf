"""An expression as one self-contained tree: functions, and the definitions that depend on a variable, are written out.

What remains is arithmetic on numbered leaves (`#0`, `#1`…) and variables (`#x0`…), so no name can be taken for
another, whichever scope, function or method it came from.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from calcnotes.diagnostics.model import NoteError, error
from calcnotes.engine.algebra import trees as t
from calcnotes.engine.algebra.ancestry import Descent
from calcnotes.engine.algebra.derivative import derivative
from calcnotes.engine.compiler import compile_formula
from calcnotes.engine.scope import Binding, Function, Recipe, Scope, Variable
from calcnotes.engine.terms import Context, Findings, Term
from calcnotes.language import nodes as n
from calcnotes.language.statements import Formula
from calcnotes.quantities.unit import Unit
from calcnotes.records import record

# A definition that is used twice is written out twice, so a chain of them doubles at each step.
MOST_NODES = 5000
ELEMENTARY = frozenset(
    {"sqrt", "cbrt", "root", "abs", "exp", "ln", "log10", "sinh", "cosh", "tanh"}
    | {"sin", "cos", "tan", "asin", "acos", "atan", "atan2"}
)
_OF_SINGLE_VALUES = ELEMENTARY | {"round", "ceil", "floor", "range"}
_SUMMARIES = ("min", "max", "sum", "mean")
# How many of a lookup's first arguments are the current row's. The others are whole columns.
_KEYS = {"interp": 1, "interp2": 2, "lookup": 1}


@record
class Leaf:
    """`variable` is set for a name, and `sources` holds all that the leaf names.

    A leaf that is `at_hand` can be written in the statement as its node was typed.
    """

    term: Term
    variable: Variable | None
    at_hand: bool
    sources: tuple[Binding, ...]


@record
class Frame:
    """Where a piece of the tree was written.

    `parameters` stand for names there alone; `moving` stand for values of the note, wherever they are met.
    `standing` gives the value whose place a parameter takes, and the unit in which `with` makes a number of it.
    """

    context: Context
    parameters: Mapping[str, n.Expression] = field(default_factory=dict)
    moving: tuple[tuple[Descent, n.Expression], ...] = ()
    standing: Mapping[str, tuple[Variable, Unit | None]] = field(default_factory=dict)
    is_statement: bool = False

    def binding(self, name: str, tree: n.Expression) -> "Frame":
        standing = {own: source for own, source in self.standing.items() if own != name}
        return replace(self, parameters={**self.parameters, name: tree}, standing=standing)


@dataclass(slots=True)
class StandIn:
    """Gives a variable's current value. `source` is the value of the note whose place it takes, if there is one."""

    source: Variable | None
    value: float = 0.0

    def __call__(self) -> float:
        return self.value


class Flattener:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.leaves: dict[str, Leaf] = {}
        self.variables: dict[str, n.Name] = {}
        # Whether the variable was met inside the definition of another value, or the body of a function.
        self.has_followed = False
        self._keys: dict[object, str] = {}
        self._nodes = self._depth = 0

    def statement(self) -> Frame:
        return Frame(self.context, is_statement=True)

    def variable(self, at: n.Expression) -> n.Name:
        name = f"#x{len(self.variables)}"
        return self.variables.setdefault(name, n.Name(name, at.span))

    def leaf(self, term: Term, key: object, frame: Frame, variable: Variable | None = None) -> n.Name:
        context = frame.context
        at_hand = isinstance(term.node, n.Number) or (frame.is_statement and not context.whole_columns)
        named = {own.name for own in n.descendants(term.node) if isinstance(own, n.Name | n.Call)} - set(context.bound)
        sources = tuple(filter(None, map(context.scope.find, sorted(named))))
        name = self._keys.setdefault(key, f"#{len(self._keys)}")
        if name not in self.leaves or at_hand:
            self.leaves[name] = Leaf(term, variable, at_hand, sources)
        return n.Name(name, term.span)

    def varying(self, frame: Frame, name: n.Name, variable: n.Name, branching: bool) -> Frame:
        """The frame in which `name` is `variable`, as is the value of that name in whatever was computed from it."""
        context = frame.context
        source, unit = followed(name.name, context), context.entering.get(name.name)
        if name.name in frame.parameters:
            source, unit = frame.standing.get(name.name, (None, unit))
        entering = {own: entered for own, entered in context.entering.items() if own != name.name}
        inside = replace(frame.binding(name.name, variable), context=replace(context, entering=entering))
        if source is None:
            return inside
        in_full = _in_unit(variable, unit, self._unit_leaves(unit, name)) if unit else variable
        moving = ((Descent(source, branching), in_full), *frame.moving)
        return replace(inside, moving=moving, standing={**frame.standing, name.name: (source, unit)})

    def flatten(self, node: n.Expression, frame: Frame) -> n.Expression:
        self._nodes += 1
        if self._nodes > MOST_NODES or self._depth > 3 * self.context.setting.limits.nesting:
            raise error("limit.written-out", node.span, most=MOST_NODES)
        self._depth += 1
        try:
            return self._flatten(node, frame)
        finally:
            self._depth -= 1

    def _flatten(self, node: n.Expression, frame: Frame) -> n.Expression:
        match node:
            case n.Name():
                return self._name(node, frame)
            case n.Number() | n.Negate() if (typed := n.literal(node)) and typed.unit:
                term = frame.context.compile(node)
                shown = t.quantity(typed.digits, term.unit.factors, node.span)
                return self.leaf(term.at(shown), (typed.digits, term.unit), frame)
            case n.Known():
                return self.leaf(frame.context.compile(node), object(), frame)
            case n.Call():
                return self._call(node, frame)
        return t.joined(n.map_children(node, lambda child: self.flatten(child, frame)))

    def opens(self, variable: Variable, frame: Frame) -> bool:
        """Whether a name gives way to its definition."""
        return any(descent.includes(variable) for descent, _ in frame.moving)

    def moves(self, node: n.Expression, frame: Frame) -> bool:
        for own in n.descendants(node):
            if isinstance(own, n.Name) and own.name in frame.parameters:
                return True
            if isinstance(own, n.Name | n.Call) and not (isinstance(own, n.Name) and own.name in frame.context.bound):
                binding = frame.context.scope.find(own.name)
                if binding and any(descent.includes(binding) for descent, _ in frame.moving):
                    return True
        return False

    def _name(self, node: n.Name, frame: Frame) -> n.Expression:
        context, name = frame.context, node.name
        tree = frame.parameters.get(name)
        if tree is None and name == "pi":
            return node
        variable = followed(name, context) if tree is None else None
        if context.whole_columns and context.rows and name in context.rows.columns:
            if tree or (variable and self.moves(node, frame)):
                raise _unfollowable(node)
        elif variable:
            tree = next((own for descent, own in frame.moving if descent.source is variable), None)
            self.has_followed = self.has_followed or tree is not None
            if tree is None and (self.opens(variable, frame) or self._renames(variable, frame)):
                tree = self.definition(variable, node, frame)
        unit = context.entering.get(name)
        if tree is None:
            # Only in the statement that says `with` does a name mean a plain number.
            as_typed = frame.is_statement or unit is None
            term = (context if as_typed else replace(context, entering={})).compile(node)
            key = variable.name if variable else (name,), unit if as_typed else None, term.shape.rank
            tree = self.leaf(term, key, frame, variable)
            if as_typed:
                return tree
        return _within_limit(_as_number(tree, unit, self._unit_leaves(unit, node)) if unit else tree, node)

    def _renames(self, variable: Variable, frame: Frame) -> bool:
        """A method's parameter that was passed a name reads better under that name."""
        recipe = variable.recipe
        if frame.is_statement or not (recipe and recipe.formula and recipe.passed):
            return False
        return not self.context.scope.calls(variable, variable.name.rpartition(".")[2])

    def definition(self, variable: Variable, node: n.Name, frame: Frame) -> n.Expression | None:
        recipe = variable.recipe
        if recipe is None or recipe.formula is None:
            raise _unfollowable(node)
        if any(descent.decides(variable) for descent, _ in frame.moving):
            raise error("domain.chosen-by-branch", node.span, name=node.span.text)
        if variable.value.origin and (recipe.rows is None or recipe.rows is not frame.context.rows):
            raise _unfollowable(node)
        scope = Scope()
        name = variable.name.rpartition(".")[2]
        # A column may name itself, in `previous`.
        scope.names = {name: variable, **recipe.findings.shown, **recipe.findings.uses, **recipe.findings.called}
        inside = Context(self.context.setting, scope, self.context.compiler, rows=recipe.rows, defining=name)
        if variable.value.origin and compile_formula(recipe.formula, inside).shape.rank:
            raise _unfollowable(node)  # The column was filled from a list, not row by row.
        return self.formula(self.formula_of(recipe), Frame(inside, moving=frame.moving), recipe.relabels)

    def formula_of(self, recipe: Recipe) -> Formula:
        assert recipe.formula
        return recipe.formula

    def formula(self, formula: Formula, frame: Frame, relabels: bool) -> n.Expression:
        """With `relabels`, the expression gives a plain number, to which `->` gives its unit."""
        registry = self.context.registry
        entering = {name.name: registry.resolve(written) for name, written in formula.empirical}
        inside = replace(frame, context=replace(frame.context, entering=entering))
        tree = n.ungrouped(self.flatten(formula.expression, inside))
        if relabels and formula.unit:
            unit = registry.resolve(formula.unit)
            return _in_unit(tree, unit, self._unit_leaves(unit, tree))
        return tree

    def _unit_leaves(self, unit: Unit, at: n.Expression) -> tuple[n.Expression, n.Expression]:
        """One of the unit, and the zero of its scale."""
        kelvins = f"{unit.numerator / unit.denominator:.15g}"
        step = t.quantity(kelvins, (("K", 1),), at.span) if unit.offset else t.quantity("1", unit.factors, at.span)
        zero = t.quantity("0", unit.factors, at.span) if unit.offset else t.number(0, at.span)
        return self.flatten(step, self.statement()), self.flatten(zero, self.statement())

    def _call(self, node: n.Call, frame: Frame) -> n.Expression:
        context, name = frame.context, node.name
        function = context.scope.find(name)
        if isinstance(function, Function):
            return self.function(function, node, frame)
        if name == "previous" and context.rows and context.rows.growing:
            # The column being solved for is a known number on the row above.
            own = context.rows.growing[0]
            frame = replace(frame, parameters={key: tree for key, tree in frame.parameters.items() if key != own})
        along_row = name in _OF_SINGLE_VALUES or (name in _SUMMARIES and len(node.arguments) > 1)
        if not along_row and not self.moves(node, frame):
            return self.settled_call(node, frame)
        if name in ("solve", "diff", "integral"):
            return self._nested(node, frame)
        whole = replace(frame, context=replace(context, whole_columns=True)) if context.rows else frame
        if not along_row and name not in (*_SUMMARIES, *_KEYS):
            names = [own for own in n.descendants(node) if isinstance(own, n.Name)]
            if name in ("previous", "cumsum") and context.rows:
                raise _unfollowable(node)
            if any(_is_column(own.name, context) for own in names):
                raise _unfollowable(node)

        def argument(position: int, own: n.Expression) -> n.Expression:
            by_row = along_row or position < _KEYS.get(name, 0) or isinstance(n.ungrouped(own), n.ListOf)
            return self.flatten(own, frame if by_row else whole)

        return n.Call(name, tuple(argument(*pair) for pair in enumerate(node.arguments)), node.span)

    def settled_call(self, node: n.Call, frame: Frame) -> n.Expression:
        """A call that does not change with any variable is computed where it was written."""
        return self.leaf(frame.context.compile(node), object(), frame)

    def function(self, function: Function, node: n.Call, frame: Frame) -> n.Expression:
        if any(descent.decides(function) for descent, _ in frame.moving):
            raise error("domain.chosen-by-branch", node.span, name=node.name)
        definition, outer = function.definition, self.context
        arguments = [n.ungrouped(self.flatten(argument, frame)) for argument in node.arguments]
        parameters = {own.name: tree for own, tree in zip(definition.parameters, arguments, strict=True)}
        context = Context(outer.setting, function.captured, outer.compiler, Findings(), defining=definition.name.name)
        inside, formula = Frame(context, parameters, frame.moving), definition.formula
        return self.formula(formula, inside, relabels=bool(formula.empirical) and not self._gives_angle(function, node))

    def _gives_angle(self, function: Function, node: n.Call) -> bool:
        """An angle that an empirical formula gives, from `atan` say, is converted rather than relabelled."""
        formula, outer = function.definition.formula, self.context
        if not formula.unit or outer.registry.resolve(formula.unit).role != "angle":
            return False
        plain = [*function.definition.parameters, *(name for name, _ in formula.empirical)]
        if len({name.name for name in plain}) > len(formula.empirical):
            # The answer would depend on the unit of an argument, which a flattened tree no longer has.
            typed = {name.name for name, _ in formula.empirical}
            raise _unfollowable(next(name for name in plain if name.name not in typed))
        bound = {name.name: Term(outer.number(), float, node, varies=True) for name in plain}
        context = Context(outer.setting, function.captured, outer.compiler, bound=bound)
        return context.compile(formula.expression).unit.role == "angle"

    def _nested(self, node: n.Call, frame: Frame) -> n.Expression:
        body, *others = node.arguments
        variable = self.variable(node)
        name = n.Name(frame.context.defining or "", node.span) if node.name == "solve" else n.ungrouped(others.pop(0))
        assert isinstance(name, n.Name)
        if node.name != "diff" and name.name in frame.context.entering:
            raise _unfollowable(node)
        if node.name == "solve":
            tree: n.Expression = residual(self.flatten(body, frame.binding(name.name, variable)))
        else:
            tree = self.flatten(body, self.varying(frame, name, variable, branching=node.name == "integral"))
        if node.name == "diff":
            return _within_limit(derivative_at(tree, variable, self.flatten(name, frame)), node)
        bounds = [self.flatten(bound, frame) for bound in others]
        return n.Call(t.SOLVE if node.name == "solve" else t.INTEGRAL, (tree, variable, *bounds), node.span)


def derivative_at(tree: n.Expression, variable: n.Name, point: n.Expression) -> n.Expression:
    def moved(node: n.Expression) -> n.Expression:
        match node:
            case n.Name(variable.name):
                return point
            case n.Call(t.RATE, (inner, own, where)) if own == variable:
                return n.Call(t.RATE, (inner, own, moved(where)), node.span)
        return n.map_children(node, moved)

    return moved(derivative(tree, variable))


def residual(equation: n.Expression) -> n.Sum:
    """The left side less the right."""
    equation = n.ungrouped(equation)
    assert isinstance(equation, n.Compare)
    return n.Sum(equation.operands, ("-",), equation.span)


def followed(name: str, context: Context) -> Variable | None:
    """The value of the note that a name stands for, unless a parameter or an unknown hides it."""
    if bound := context.bound.get(name):
        return bound.run.source if isinstance(bound.run, StandIn) else None
    binding = context.scope.find(name)
    return binding if isinstance(binding, Variable) else None


def _is_column(name: str, context: Context) -> bool:
    return context.rows is not None and name in context.rows.columns


def _as_number(tree: n.Expression, unit: Unit, leaves: tuple[n.Expression, n.Expression]) -> n.Expression:
    step, zero = leaves
    above = t.total([("+", tree), ("-", zero)], tree.span) if unit.offset else tree
    return t.product([("*", above), ("/", step)], tree.span)


def _in_unit(tree: n.Expression, unit: Unit, leaves: tuple[n.Expression, n.Expression]) -> n.Expression:
    step, zero = leaves
    scaled = t.product([("*", tree), ("*", step)], tree.span)
    return t.total([("+", zero), ("+", scaled)], tree.span) if unit.offset else scaled


def _within_limit(tree: n.Expression, written: n.Expression) -> n.Expression:
    """A tree that is put in several places costs nothing to build, but as much as ever to compute."""
    if t.exceeds(tree, MOST_NODES):
        raise error("limit.written-out", written.span, most=MOST_NODES)
    return tree


def _unfollowable(node: n.Expression) -> NoteError:
    return error("domain.cannot-follow", node.span, text=node.span.text)
