"""A `plot` or a `drawing` block: its caption, its own values, and its instructions in order."""

from dataclasses import replace

from calcnotes.diagnostics.model import NoteError, error, say
from calcnotes.engine.definitions import define_function, define_value
from calcnotes.engine.figures.drawing import DrawingBuilder
from calcnotes.engine.figures.forms import Form, conform
from calcnotes.engine.figures.lengths import Lengths
from calcnotes.engine.figures.plot import PlotBuilder
from calcnotes.engine.figures.result import LARGEST, FigureResult, Point
from calcnotes.engine.ledger import Place
from calcnotes.engine.results import ValueResult
from calcnotes.engine.scope import Scope
from calcnotes.engine.tables.block import open_block
from calcnotes.language import statements as s
from calcnotes.language.figure_parser import Instruction, PointDefinition, parse_figure
from calcnotes.source.outline import Fence

_SIZE = Form(2, 2, takes=())
_SMALLEST = 40.0


def run_figure(fence: Fence, outside: Place) -> FigureResult:
    """Every line is checked, but a figure with a line at fault gives no result: it would be missing a part."""
    kind = PlotBuilder if fence.kind == "plot" else DrawingBuilder
    statements = outside.statements(fence, lambda: parse_figure(fence.lines, outside.dialect, [*kind.FORMS, "size"]))
    opened = open_block(fence, outside, ("hide", "#fig"), statements)
    caption, clause = outside.remark(opened.caption.description), outside.remark(opened.caption.clause)
    # The block's own values print nowhere, so nothing outside may compute with them.
    figure = _Figure(kind, replace(opened.place, scope=Scope(opened.place.scope.prefix, outside.scope)))
    faults = []
    for statement in statements:
        try:
            outside.ledger.count(statement.span)
            figure.run(statement)
        except (OverflowError, RecursionError):
            faults.append(error("limit.too-large", statement.span))
            figure.place.report(faults[-1].diagnostics)
        except NoteError as fault:
            faults.append(fault)
            figure.place.report(fault.diagnostics)
            if any(diagnostic.message.key == "limit.figure" for diagnostic in fault.diagnostics):
                break
    content = figure.builder.finish(fence.argument, figure.size, whole=not faults)
    return FigureResult(caption=caption, clause=clause, options=opened.options, span=fence.argument, content=content)


class _Figure:
    def __init__(self, kind: type[PlotBuilder] | type[DrawingBuilder], place: Place) -> None:
        self.place = place
        self.own: dict[str, ValueResult] = {}
        self.lengths = Lengths(place)
        self.builder = PlotBuilder(place, self.own) if kind is PlotBuilder else DrawingBuilder(self.lengths)
        self.size: Point | None = None

    def run(self, statement: s.Statement) -> None:
        # Like a method's values, these are out of the reach of `--set`.
        unprinted = replace(self.place, recorded=False, worked=False, arguments={})
        match statement:
            case Instruction(keyword="size"):
                self._size(statement)
            case Instruction():
                conform(statement, self.builder.FORMS[statement.keyword])
                self.builder.add(statement)
            case PointDefinition() if isinstance(self.builder, DrawingBuilder):
                self.lengths.define(statement)
            case s.Definition(name):
                self.lengths.refuse_redefinition(name)
                result = define_value(statement, unprinted)
                self.own[result.variable.name] = result
            case s.FunctionDefinition():
                define_function(statement, unprinted)
            case s.Broken(defines, diagnostics):
                self.place.scope.abandon(defines, statement.span)
                raise NoteError(*diagnostics)
            case PointDefinition(name):
                self.place.scope.abandon(name.name, name.span)
                raise error("syntax.instruction", statement.span, name=statement.span.text, hint=say("hint.usage-mark"))

    def _size(self, line: Instruction) -> None:
        conform(line, _SIZE)
        if self.size:
            raise error("redefined.key", line.span, name="size")
        width, height = (round(1000 * self.lengths.length(own, line), 6) for own in line.arguments)
        if not (_SMALLEST <= width <= LARGEST[0] and _SMALLEST <= height <= LARGEST[1]):
            raise error(
                "domain.figure-size", line.span, least=int(_SMALLEST), wide=int(LARGEST[0]), high=int(LARGEST[1])
            )
        self.size = (width, height)
