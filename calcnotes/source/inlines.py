"""Inline Markdown: our own rules for markdown-it, and its tokens turned into outline nodes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import cast
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from calcnotes.diagnostics.model import Diagnostic, error, warning
from calcnotes.diagnostics.spans import SourceText, Span
from calcnotes.limits import LONGEST_PARAGRAPH
from calcnotes.source import outline as o
from calcnotes.source.links import LabelLink

REFERENCE_KINDS = "eq|tbl|fig|sec"
LABEL = rf"(?:{REFERENCE_KINDS}):\w+(?:[-.]\w+)*"
_KEY = r"\w++(?:[-:./]\w++)*+"
_MARKED_UP = re.compile(r"[$<@]|\{\{")
_RULES = {
    "interpolation": re.compile(r"\{\{((?:[^{}]|\{[^{}]*\})*)\}\}"),
    "open_interpolation": re.compile(r"\{\{"),
    "reference": re.compile(rf"(?<!\w)@({LABEL})"),
    "citation": re.compile(rf"\[((?:\s*+@(?!(?:{REFERENCE_KINDS}):){_KEY}(?:,[^\[\];]*+)?\s*+;?)++)\](?!\()"),
    "bare_citation": re.compile(rf"(?<![\w.])@({_KEY})"),
    "tag": re.compile(r"<(/?su[pb]|br ?/?)>", re.IGNORECASE),
    "comment": re.compile("<!--"),
}
# Stars between two operands multiply. A footnote or a citation after them is no operand.
_PRODUCT = re.compile(r"(?:(?<=[^\W_])|(?<=[)\]}$%‰°′⁺⁻]))\*\*?(?=[^\W_]|[($√]|\[(?![\^@])|\{(?![#.-]))")
_OPENED = re.compile(r"(?<![\w*)\]}])(\*\*?)[^\s*][^*]*$")
_CLOSED_LATER = re.compile(r"[^*]{0,40}[^\s*(]\*")
# LaTeX has doubled braces of its own, so inside it ours need their spaces.
_IN_LATEX = re.compile(r"\{\{\s((?:[^{}]|\{[^{}]*\})*)\s\}\}")
_STYLES = {"em": "emphasis", "strong": "strong", "s": "strike"}
_SAFE_LINK = re.compile(r"https?://|mailto:", re.IGNORECASE)
_BRACES = re.compile(r" ?\{([^{}]*)\}")
_WIDTH = r'width\s*=\s*(?:["“]|«\s?)?(\d{1,3}(?:[.,]\d+)?\s*(?:%|cm|mm))(?:["”]|\s?»)?'
_IMAGE_OPTION = re.compile(rf"#((?=fig:){LABEL})|{_WIDTH}|[^\s,;]+")
_DEPTH = 30


def add_inline_rules(markdown: MarkdownIt) -> MarkdownIt:
    markdown.use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True)
    markdown.inline.ruler.after("text", "calcnotes", _own_syntax)
    return markdown


def _closes_a_symbol(state: StateInline, stars: re.Match[str]) -> bool:
    """As in `*f*c28`: the same stars opened an emphasis just before, and these do not stand between two numbers."""
    before = state.src[max(0, stars.start() - 40) : stars.start()]
    if before[-1].isdigit() and state.src[stars.end()].isdigit():
        return False
    opened = _OPENED.search(before)
    return bool(opened and opened[1] == stars[0] and not _CLOSED_LATER.match(state.src, stars.end(), state.posMax))


def _own_syntax(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] == "*" and (stars := _PRODUCT.match(state.src, state.pos, state.posMax)):
        if _closes_a_symbol(state, stars):
            return False
        if not silent:
            state.pending += stars[0]
        state.pos = stars.end()
        return True
    if state.src[state.pos] not in "{@<[":
        return False
    for kind, pattern in _RULES.items():
        if found := pattern.match(state.src, state.pos, state.posMax):
            if not silent:
                token = state.push(kind, "", 0)
                token.markup, token.content = found[0], found[found.lastindex or 0]
            state.pos = found.end()
            return True
    return False


class Locator:
    """Finds pieces of text in the lines that they came from, since markdown-it keeps no position within a block."""

    def __init__(self, lines: Span) -> None:
        self.lines = lines
        self.position = lines.start

    def __call__(self, text: str) -> Span:
        source = self.lines.source
        start = source.text.find(text, self.position, self.lines.end)
        if start < 0:
            return SourceText(source.name, text, Span(source, self.position, self.position).line).whole
        self.position = start + len(text)
        return Span(source, start, self.position)


def latex(text: str, span: Span) -> o.Latex:
    parts: list[str | o.Inline] = []
    locate = Locator(span)
    for index, piece in enumerate(_IN_LATEX.split(text)):
        parts.append(o.Interpolation(locate(piece)) if index % 2 else piece)
    return o.Latex(tuple(parts), span)


def to_inlines(tokens: Sequence[Token], locate: Callable[[str], Span], diagnostics: list[Diagnostic]) -> o.Inlines:
    stack: list[tuple[Token, list[o.Inline]]] = [(Token("root", "", 0), [])]

    def add(*nodes: o.Inline) -> None:
        content = stack[-1][1]
        for node in nodes:
            if isinstance(node, o.Words) and content and isinstance(content[-1], o.Words):
                content[-1] = o.Words(content[-1].text + node.text)
            elif node != o.Words(""):
                content.append(node)

    def abandon_open_tags() -> None:
        while stack[-1][0].type == "tag":
            opening, content = stack.pop()
            add(o.Words(opening.markup), *content)

    def close(style: str | None) -> None:
        opening, content = stack.pop()
        url = str(opening.attrs.get("href", ""))
        if style and len(stack) < _DEPTH:
            add(o.Styled(cast(o.Style, style), tuple(content)))
        elif url.startswith("#"):
            add(LabelLink(url, tuple(content), o.Reference(unquote(url[1:]), locate(unquote(url)))))
        elif _SAFE_LINK.match(url):
            add(o.Link(url, tuple(content)))
        else:
            add(*content)

    for token in tokens:
        tag = token.content.lower() if token.type == "tag" else ""
        if token.nesting == 1 or tag in ("sup", "sub"):
            stack.append((token, []))
        elif token.nesting == -1:
            abandon_open_tags()
            close(_STYLES.get(token.tag))
        elif tag.startswith("/") and stack[-1][0].content.lower() == tag[1:]:
            close(tag[1:])
        else:
            add(_leaf(token, locate, diagnostics))
    abandon_open_tags()
    return _with_image_options(stack[0][1], diagnostics)


def _with_image_options(content: list[o.Inline], diagnostics: list[Diagnostic]) -> o.Inlines:
    """Moves the `{#fig:label width=60%}` that follows an image into it."""
    for index, (image, after) in enumerate(pairwise(list(content))):
        if isinstance(image, o.Image) and isinstance(after, o.Words) and (found := _BRACES.match(after.text)):
            for option in _IMAGE_OPTION.finditer(found[1]):
                if option[1] or option[2]:
                    image = replace(image, label=option[1] or image.label, width=option[2] or image.width)
                else:
                    diagnostics += error("syntax.image-option", image.span, name=option[0]).diagnostics
            content[index : index + 2] = image, o.Words(after.text[found.end() :])
    return tuple(node for node in content if node != o.Words(""))


def _leaf(token: Token, locate: Callable[[str], Span], diagnostics: list[Diagnostic]) -> o.Inline:
    match token.type:
        case "softbreak":
            return o.Words(" ")
        case "hardbreak":
            return o.LineBreak()
        case "tag":
            return o.Words(token.markup) if token.content.startswith("/") else o.LineBreak()
        case "code_inline":
            return o.Code(token.content)
        case "math_inline" | "math_inline_double":
            return latex(token.content, locate(token.content))
        case "interpolation":
            return o.Interpolation(locate(token.markup).part(2, len(token.markup) - 2))
        case "open_interpolation":
            diagnostics += error("syntax.open-interpolation", locate("{{")).diagnostics
        case "comment":
            diagnostics.append(warning("syntax.html-comment", locate(token.markup)))
        case "reference":
            return o.Reference(token.content, locate(token.markup))
        case "footnote_ref":
            return o.Footnote(token.meta["label"], locate(f"[^{token.meta['label']}]"))
        case "citation" | "bare_citation":
            works = [work.strip().removeprefix("@").partition(",") for work in token.content.split(";") if work.strip()]
            pairs = tuple((key.strip(), where.strip()) for key, _, where in works)
            return o.Citation(pairs, locate(token.markup), bare=token.type == "bare_citation")
        case "image":
            start = locate("![")
            description = to_inlines(token.children or (), locate, diagnostics)
            return o.Image(unquote(str(token.attrs["src"])), description, start)
    return o.Words(token.content)


def is_plain(remark: str) -> bool:
    return not _MARKED_UP.search(remark)


def read_remark(pieces: Sequence[Span]) -> tuple[o.Inlines, list[Diagnostic]]:
    """A description or a caption. It may hold math, `{{ }}` and references; `*` and `_` stay as typed."""
    text = " ".join(piece.text for piece in pieces)
    if len(text) > LONGEST_PARAGRAPH:
        return (), list(error("limit.paragraph", pieces[0], most=LONGEST_PARAGRAPH).diagnostics)
    diagnostics: list[Diagnostic] = []
    tokens = _remark_parser().parseInline(text)[0].children or ()
    return to_inlines(tokens, Locator(pieces[0].to(pieces[-1])), diagnostics), diagnostics


@cache
def _remark_parser() -> MarkdownIt:
    return add_inline_rules(MarkdownIt("zero"))
