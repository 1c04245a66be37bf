"""Figures as they print: an author's images, and the plots and drawings made from the calculation."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from calcnotes.diagnostics.spans import Span
from calcnotes.document import model as d
from calcnotes.document.math import tree as m
from calcnotes.document.prose import Prose
from calcnotes.engine.figures.result import FigureResult
from calcnotes.figures.picture import Run
from calcnotes.source import outline as o

_NOTHING = d.Picture(b"", "svg", 1, 1, "")


def image_figure(image: o.Image, prose: Prose) -> d.Figure:
    return _figure(prose.image(image) or _NOTHING, prose.inlines(image.description), image.label, image.span, prose)


def drawn_figure(result: FigureResult, prose: Prose, accent: str | None) -> o.Blocks:
    """With no `accent` nothing is drawn, and only the labels are proofread."""
    from calcnotes.figures.render import draw, texts_of

    def runs(label: o.Inlines) -> tuple[Run, ...]:
        return tuple(run for node in prose.inlines(label) for run in _runs(node, Run("")))

    caption, texts = prose.inlines(result.caption), texts_of(result.content, runs)
    figure = _figure(_NOTHING, caption, result.options.label, result.span, prose, prose.inlines(result.clause))
    if not accent:
        return (figure,)

    def with_picture() -> o.Blocks:
        drawing = partial(draw, result.content, texts, prose.locale, accent)
        drawn = prose.layouts.of(result, (accent, *texts.values()), drawing)
        description = d.bare_text(caption, {}) or prose.words["figure"]
        picture = d.Picture(drawn.svg.encode(), "svg", drawn.width, drawn.height, description, drawn=True)
        return (replace(figure, picture=picture),)

    return prose.layouts.later(with_picture, figure)


def _figure(
    picture: d.Picture, caption: o.Inlines, label: str | None, at: Span, prose: Prose, clause: o.Inlines = ()
) -> d.Figure:
    anchor, title = prose.numbering.anchor("fig"), ""
    if caption or label:
        number = prose.numbering.next("fig")
        title = f"{prose.words['figure']}\u00a0{number}"
        prose.numbering.label(label, d.Target(number, anchor), at)
    return d.Figure(picture, caption, title, anchor, (clause,) if clause else ())


def _runs(node: Any, style: Run) -> Iterator[Run]:
    """Inline content or math as pieces of text, which is all that a figure can set."""
    match node:
        case o.Styled(kind, content):
            inner = Run("", style.italic or kind == "emphasis", {"sub": -1, "sup": 1}.get(kind, style.level))
            for own in content:
                yield from _runs(own, inner)
        case d.InlineMath(math) | m.Named(math):
            yield from _runs(math, style)
        case m.Row(items):
            for item in items:
                yield from _runs(item, style)
        case m.Scripts(base, sub, sup):
            yield from _runs(base, style)
            if sub:
                yield from _runs(sub, Run("", level=-1))
            if sup:
                yield from _runs(sup, Run("", level=0 if isinstance(sup, m.Operator) and "′" in sup.text else 1))
        case m.Symbol(text, italic):
            yield Run(text, italic, style.level)
        case o.Inline():
            yield Run(d.bare_text((node,), {}), style.italic, style.level)
        case _:
            yield Run(m.plain_text(node), False, style.level)
