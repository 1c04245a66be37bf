"""What a table computes on each row: columns, checks and totals."""

from dataclasses import replace

from calcnotes.diagnostics.model import error
from calcnotes.engine import dimensions as d
from calcnotes.engine.checks import judge, on_rows, severity, unmet, worked_check
from calcnotes.engine.compiler import compile_formula
from calcnotes.engine.definitions import defining, keep
from calcnotes.engine.functions.lists import by_row
from calcnotes.engine.results import Column, RowVerdict
from calcnotes.engine.tables.state import Table
from calcnotes.engine.values import Data, Origin, Value
from calcnotes.language import nodes as n
from calcnotes.language import statements as s


def add_column(statement: s.Definition, table: Table) -> None:
    """A formula that gives a list fills the column with it; in a table without data, the first one makes the rows."""
    name, formula, place = statement.name, statement.formula, table.place
    with defining(name, place.scope):
        context = table.context(name.name)
        cells: list[Data] = []
        if table.rows:
            table.rows.growing, table.rows.starts = (name.name, cells), []
        try:
            term = compile_formula(formula, context)
            if term.shape.rank > 1:
                d.listed(term, context)
            if term.shape.rank and not term.varies:
                value = place.setting.value(term)
                rows = table.rows or table.set_rows(_labels(value))
                if len(value.data) != rows.count:
                    raise error("data.list-lengths", term.span, first=rows.count, second=len(value.data))
                shown = value
            else:
                rows = table.need_rows(statement.span)
                for start in rows.starts:
                    d.common_shape([term, start], context, "dimension.previous", any_zero=False)
                term = by_row(term, rows) if term.shape.rank else term
                table.down(term.run, statement.span, cells)
                value = place.setting.settled(term.shape._replace(rank=1), tuple(cells))
                shown = value.item(table.worked)
            value = Value(value.shape, value.data, value.typed, Origin(table.name, name.name, rows.labels))
            result = keep(statement, name, formula, value, place, context, shown=shown)
        finally:
            if table.rows:
                table.rows.growing = None
    rows.columns.add(name.name)
    copied = result.findings.uses.get(formula.expression.name) if isinstance(formula.expression, n.Name) else None
    is_copy = bool(shown.shape.rank or (copied and "." in copied.name.removeprefix(place.scope.prefix)))
    original = place.ledger.values.get(copied.name) if copied else None
    description = result.description or (original.description if original and not original.options.hide else ())
    table.columns[name.name] = Column(name.name, result.variable, None, statement.options, description, is_copy)
    if not is_copy or statement.options.label:
        table.steps.append(result)


def _labels(first_column: Value) -> tuple[str, ...]:
    return tuple(item if isinstance(item, str) else str(index + 1) for index, item in enumerate(first_column.data))


def add_check(statement: s.Check, table: Table) -> None:
    """One check for the whole table, worked on its worst row."""
    rows, context = table.need_rows(statement.span), table.context()
    verdicts = table.down(judge(statement, context), statement.span)
    rows.index = max(range(rows.count), key=lambda index: severity(verdicts[index]))
    by_name = [RowVerdict(label, *verdict) for label, verdict in zip(rows.labels, verdicts, strict=True)]
    result = on_rows(worked_check(statement, verdicts[rows.index], table.place, context), by_name, by_name[rows.index])
    rows.index = table.worked
    table.place.checks.append(result)
    table.checks.append((result,))
    table.steps.append(result)


def add_requirement(statement: s.Require, table: Table) -> None:
    if table.place.ledger.lenient:
        return
    context = table.context()
    verdict = judge(statement, context)

    def insist() -> None:
        if not verdict()[0]:
            raise unmet(statement, context)

    table.down(insist, statement.span)
    table.steps.append(worked_check(statement, verdict(), table.place, context))


def add_totals(statement: s.Total, table: Table) -> None:
    table.need_rows(statement.span)
    for name in statement.names:
        with table.place.reporting():
            total = table.context().evaluate(n.Call("sum", (name,), name.span))
            if name.name not in table.columns:
                raise error("data.no-column", name.span, name=name.name)
            table.columns[name.name] = replace(table.columns[name.name], total=total)
