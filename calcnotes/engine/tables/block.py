"""A `table` block: its caption, its rows, and its statements in order."""

from collections.abc import Sequence
from dataclasses import replace

from calcnotes.diagnostics.model import NoteError, did_you_mean, error
from calcnotes.diagnostics.spans import Span
from calcnotes.engine.ledger import Place
from calcnotes.engine.methods import RunBlocks
from calcnotes.engine.results import RemarkResult, TableResult
from calcnotes.engine.scope import Failed, Scope
from calcnotes.engine.tables import formulas
from calcnotes.engine.tables.data import load_columns
from calcnotes.engine.tables.method_rows import add_method
from calcnotes.engine.tables.state import Table
from calcnotes.engine.terms import Rows
from calcnotes.language import nodes as n
from calcnotes.language import statements as s
from calcnotes.language.names import canonical
from calcnotes.language.parser import parse_block, parse_block_header
from calcnotes.records import record
from calcnotes.source.grid import Grid, pipe_grid
from calcnotes.source.outline import Fence


@record
class Opened:
    """The start of a block that has rows. `place` has the block's own scope; `caption` is its first `# …` line."""

    name: str | None
    options: s.Options
    place: Place
    caption: s.Statement


def open_block(fence: Fence, place: Place, options: Sequence[str], statements: list[s.Statement]) -> Opened:
    """Takes the caption off `statements`."""
    try:
        name, own_options = parse_block_header(fence.argument, place.dialect, options)
    except NoteError:
        place.scope.abandon(canonical(fence.argument.text.split()[0]), fence.argument)
        raise
    # No name of an author's has a `#`. Blocks are counted, so that prose added above renames nothing.
    place.scope.unnamed[fence.kind] += 1
    anonymous = f"{place.scope.prefix}{fence.kind}#{place.scope.unnamed[fence.kind]}."
    scope = place.scope.open(name.name, name.span) if name else Scope(anonymous, place.scope)
    caption = statements.pop(0) if statements and isinstance(statements[0], s.Remark) else s.Remark(span=fence.argument)
    return Opened(scope.prefix[:-1] if name else None, place.options(own_options), replace(place, scope=scope), caption)


def split_rows(fence: Fence) -> tuple[list[Span], list[Span]]:
    """The lines that start with a bar, and the others."""
    barred = [line.stripped() for line in fence.lines if line.text.lstrip().startswith("|")]
    return barred, [line for line in fence.lines if not line.text.lstrip().startswith("|")]


def read_grid(barred: list[Span], statements: Sequence[s.Statement], place: Place) -> Grid | None:
    """The rows typed in the block, or those of the file that it names."""
    sources = [statement for statement in statements if isinstance(statement, s.DataSource)]
    if len(sources) + bool(barred) > 1:
        raise error("data.two-sources", sources[-1].span)
    if sources:
        from calcnotes.source.data_file import read_data_file

        grid = read_data_file(place.note.project, sources[0].path, sources[0].sheet, place.dialect.lang)
        place.report(grid.warnings)
        return grid
    return pipe_grid(barred) if barred else None


def run_table(fence: Fence, outside: Place, run_blocks: RunBlocks) -> TableResult:
    barred, others = split_rows(fence)
    statements = outside.statements(fence, lambda: parse_block(others, outside.dialect))
    opened = open_block(fence, outside, ("row", "show", "hide", "#tbl"), statements)
    place = replace(opened.place, unprinted=True) if opened.options.hide else opened.place
    table = Table(opened.name or "", place, lambda rows: _worked_row(opened.options.row, statements, rows))
    grid = None
    try:
        if not barred and any(own.span.text.startswith("from") for own in statements if isinstance(own, s.Broken)):
            raise NoteError
        if grid := read_grid(barred, statements, place):
            load_columns(grid, table, statements, fence.argument)
            if not grid.file:
                from calcnotes.source.file_footer import typed_totals

                place.report(typed_totals(grid.rows))
    except NoteError as fault:
        place.report(fault.diagnostics)
        place.scope.failed = Failed(fence.argument)
    for statement in statements:
        try:
            place.ledger.count(statement.span)
            # Without its rows, nothing of a table can be checked but its syntax.
            if table.rows or not place.scope.failed or isinstance(statement, s.Broken):
                _run(statement, table, run_blocks)
        except NoteError as fault:
            place.report(fault.diagnostics)
            if table.rows is None:
                place.scope.failed = Failed(fence.argument)
    rows = table.need_rows(fence.argument)
    return TableResult(
        name=opened.name,
        caption=outside.remark(opened.caption.description),
        clause=outside.remark(opened.caption.clause),
        options=opened.options,
        steps=tuple(table.steps),
        worked_row=rows.labels[table.worked],
        row_count=rows.count,
        columns=tuple(table.columns.values()),
        checks=tuple(table.checks),
        file=grid.file if grid else None,
        span=fence.argument,
    )


def _run(statement: s.Statement, table: Table, run_blocks: RunBlocks) -> None:
    place = table.place
    match statement:
        case s.Definition():
            formulas.add_column(statement, table)
        case s.Check():
            formulas.add_check(statement, table)
        case s.Require():
            formulas.add_requirement(statement, table)
        case s.Total():
            formulas.add_totals(statement, table)
        case s.Use():
            add_method(statement, table, run_blocks)
        case s.Remark():
            table.steps.append(RemarkResult(place.remark(statement.description), place.remark(statement.clause)))
        case s.Broken(defines, diagnostics):
            place.scope.abandon(defines, statement.span)
            raise NoteError(*diagnostics)
        case s.DataSource() | s.Input(default=None):
            table.need_rows(statement.span)
        case _:
            place.scope.abandon(s.defined_by(statement), statement.span)
            raise error("syntax.inside-table", statement.span)


def _worked_row(asked: Span | None, statements: Sequence[s.Statement], rows: Rows) -> int:
    """The row that `{row=…}` names. Otherwise the first, or the second when a formula looks back at the one before."""
    if asked is None:
        trees = [own.formula.expression for own in statements if isinstance(own, s.Definition)]
        calls = {node.name for tree in trees for node in n.descendants(tree) if isinstance(node, n.Call)}
        return int(rows.count > 1 and bool(calls & {"previous", "cumsum"}))
    if asked.text in rows.labels:
        return rows.labels.index(asked.text)
    if asked.text.isdecimal() and len(asked.text) < 9 and 1 <= int(asked.text) <= rows.count:
        return int(asked.text) - 1
    raise error("data.no-such-row", asked, name=asked.text, hint=did_you_mean(asked.text, rows.labels[:1000]))
