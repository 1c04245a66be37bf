"""A figure's content to a picture, drawn once and then read from the cache."""

from collections.abc import Callable, Mapping

from calcnotes.engine.figures.result import Drawing, Plot, Wording
from calcnotes.figures.cache import cached
from calcnotes.figures.lettering import Line, spell
from calcnotes.figures.picture import Picture, Run
from calcnotes.quantities.numbers import Locale
from calcnotes.source.outline import Inlines


def texts_of(content: Plot | Drawing, runs: Callable[[Inlines], tuple[Run, ...]]) -> dict[Wording, tuple[Line, ...]]:
    """`runs` spells the author's text, with its `{{ }}` and `$…$`."""
    return {wording: spell(wording, runs) for wording in _wordings(content)}


def draw(content: Plot | Drawing, texts: Mapping[Wording, tuple[Line, ...]], locale: Locale, accent: str) -> Picture:
    """`accent` is a colour such as `#1f4e79`."""

    def make() -> Picture:
        # Imported here so that a figure found in the cache loads neither these nor matplotlib.
        if isinstance(content, Plot):
            from calcnotes.figures.chart import draw_plot

            return draw_plot(content, texts, locale, accent)
        from calcnotes.figures.sketch import draw_sketch

        return draw_sketch(content, texts, accent)

    return cached(content, texts, (locale.lang, accent), make)


def _wordings(content: Plot | Drawing) -> list[Wording]:
    if isinstance(content, Drawing):
        return [getattr(item, "label", Wording()) for item in content.items]
    labels = [item.label for items in (content.series, content.limits, content.marks) for item in items]
    return [*(axis.title for axis in content.axes), *labels]
