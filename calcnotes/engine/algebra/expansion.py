"""`{expand}`: a result as one formula in the note's inputs, with the author's terms in the author's order."""

from calcnotes.diagnostics.model import NoteError, warning
from calcnotes.engine.algebra import trees as t
from calcnotes.engine.algebra.curve import Calculator
from calcnotes.engine.algebra.display import gives, in_symbols, with_values
from calcnotes.engine.algebra.flattening import Flattener, Frame
from calcnotes.engine.scope import Function, Recipe, Variable
from calcnotes.engine.terms import Context
from calcnotes.language import nodes as n
from calcnotes.language.statements import Formula

# In nodes. About three lines of a page.
MOST_PRINTED = 200


class _StaysNamed(Exception):
    """A definition that cannot be part of a larger formula: a lookup, a sum down a column, a numerical root."""


class _Expander(Flattener):
    def opens(self, variable: Variable, frame: Frame) -> bool:
        recipe = variable.recipe
        if recipe is None or recipe.formula is None or n.is_bare(recipe.formula.expression):
            return False
        if variable.value.origin and recipe.rows is not frame.context.rows:
            return False
        # Inside a method, the inputs are its parameters.
        return not (recipe.is_argument and self.context.scope.find(variable.name.rpartition(".")[2]) is variable)

    def formula_of(self, recipe: Recipe) -> Formula:
        formula = super().formula_of(recipe)
        return Formula(recipe.closed_form, formula.unit, formula.empirical) if recipe.closed_form else formula

    def definition(self, variable: Variable, node: n.Name, frame: Frame) -> n.Expression | None:
        try:
            return super().definition(variable, node, frame)
        except _StaysNamed:
            return None
        except NoteError as fault:
            if any(own.code == "limit" for own in fault.diagnostics):
                raise
            return None

    def flatten(self, node: n.Expression, frame: Frame) -> n.Expression:
        if isinstance(node, n.Conditional):
            conditions = [self.flatten(condition, frame) for condition in node.conditions]
            calculator = Calculator(self)
            taken = next((index for index, own in enumerate(conditions) if calculator.fixed(own)()), -1)
            return self.flatten(node.values[taken], frame)
        return super().flatten(node, frame)

    def moves(self, node: n.Expression, frame: Frame) -> bool:
        return False

    def settled_call(self, node: n.Call, frame: Frame) -> n.Expression:
        if not frame.is_statement:
            raise _StaysNamed
        return super().settled_call(node, frame)

    def function(self, function: Function, node: n.Call, frame: Frame) -> n.Expression:
        try:
            return super().function(function, node, frame)
        except _StaysNamed:
            return self.settled_call(node, frame)


def expanded(expression: n.Expression, original: n.Expression, context: Context) -> n.Expression | None:
    """`expression` is the statement's, with closed forms in place of the calls in `original`. None if too long."""
    context.setting.followed.add("expand")
    expander, wanted = _Expander(context), context.compile(original)
    try:
        tree = expander.flatten(expression, expander.statement())
        if not t.exceeds(tree, MOST_PRINTED):
            if gives(with_values(tree, expander, {}), wanted, wanted.run(), context, 1e-5):
                return in_symbols(tree, expander, {})
            context.findings.warnings.append(warning("limit.not-expanded", original.span))
            return None
    except NoteError:
        pass  # The formula has its value already, so only its size can be at fault.
    context.findings.warnings.append(warning("limit.expansion", original.span, most=MOST_PRINTED))
    return None
