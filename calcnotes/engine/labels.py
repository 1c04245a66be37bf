"""Descriptions as bare text, for the terminal and for JSON."""

import re

from calcnotes.engine.results import CheckResult, Evaluation, Quoted
from calcnotes.language.names import GREEK
from calcnotes.language.unparser import unparse
from calcnotes.source import outline as o


def check_label_text(check: CheckResult, evaluation: Evaluation) -> str:
    """A check without a description goes by its condition."""
    return description_text(check.description, evaluation) or unparse(check.expression)


def description_text(description: o.Inlines, evaluation: Evaluation) -> str:
    if not description:
        return ""
    if len(description) == 1 and type(words := description[0]) is o.Words:
        return words.text

    def text(node: o.Inline | str) -> str:
        match node:
            case str():
                return node
            case o.Words(own) | o.Reference(own):
                return own
            case o.Styled(content=parts):
                return "".join(map(text, parts))
            case o.Latex(parts):
                greek = re.sub(r"\\([A-Za-z]+)", lambda found: GREEK.get(found[1], found[0]), "".join(map(text, parts)))
                return re.sub(r"_\{([\w,]+)\}", r"_\1", greek)
            case Quoted(index) if quotation := evaluation.quotations.get(index):
                value, options = quotation.value, quotation.options
                if type(value.data) is float:
                    return evaluation.locale.quantity(
                        value.digits(options.digits, options.decimals), value.unit.factors, " "
                    )
                return value.data if isinstance(value.data, str) else "…"
        return " "

    return "".join(map(text, description))
