"""PDF by Typst. It uses its built-in fonts and the project's alone, so that every machine gives the same bytes."""

import re
from collections.abc import Mapping
from typing import Any

from calcnotes.diagnostics.model import error
from calcnotes.diagnostics.spans import whole_file
from calcnotes.document.model import Document
from calcnotes.interrupts import temporary_folder
from calcnotes.writers.confined import confined
from calcnotes.writers.dating import timestamp
from calcnotes.writers.output import Output
from calcnotes.writers.pdf.typst_faults import typesetting_error
from calcnotes.writers.pdf.typst_math import string
from calcnotes.writers.pdf.typst_source import typst_source

# The built-in fonts have all of Latin-1. No font has this private character.
_SURE = frozenset(map(chr, range(0x100)))
_ABSENT = "\U0010fffd"
# Typst downloads a package that is imported. So a project's theme may hold neither keyword (`string` keeps them out of
# an author's text), and loses the functions that turn text into code.
_IMPORT = re.compile(r"(?:import|include)(?![A-Za-z])")
_CLOSED = "#let (eval, plugin, bibliography, std) = (none,) * 4\n"


def write_pdf(document: Document) -> Output:
    source, assets = typst_source(document)
    look = document.look
    standard = ("a-3b" if document.attachments else "a-2b") if look.archival else None
    own = {name: text for name, text in look.templates.items() if name.endswith((".typ", ".typ.j2"))}
    arguments = (document.name, _CLOSED + source, {**look.assets, **assets}, standard, timestamp(document), own)
    if found := _IMPORT.search(source):
        raise error("file.active-theme", whole_file("theme"), found=found[0])
    if own:
        return confined(look.seconds, _typeset, *arguments)
    return _typeset(*arguments)


def _typeset(
    name: str, source: str, files: Mapping[str, bytes], standard: Any, date: int, templates: Mapping[str, str]
) -> Output:
    import typst

    # A root of its own leaves Typst nothing else to read.
    with temporary_folder() as root:
        for path, content in files.items():
            (root / path).parent.mkdir(parents=True, exist_ok=True)
            (root / path).write_bytes(content)
        compiler = typst.Compiler(root=root, font_paths=[root], ignore_system_fonts=True)
        drawn = "".join(content.decode(errors="ignore") for path, content in files.items() if path.endswith(".svg"))
        missing = _without_glyph(sorted(set(source + drawn) - _SURE), compiler)
        if missing and standard:
            # PDF/A refuses a character that has no glyph.
            source = source.translate(dict.fromkeys(map(ord, missing), "□"))
        (root / "main.typ").write_bytes(source.encode())
        try:
            pdf = compiler.compile(root / "main.typ", format="pdf", pdf_standards=standard or [], timestamp=date)
        except typst.TypstError as fault:
            raise typesetting_error(name, source, templates, fault.message, getattr(fault, "diagnostic", "")) from None
    assert isinstance(pdf, bytes)
    return Output(pdf, missing=missing)


def _without_glyph(characters: list[str], compiler: Any) -> tuple[str, ...]:
    """Typst gives no warning, so each character is set on a page, which is compared with that of an absent one."""
    if not characters:
        return ()
    pages = "#pagebreak()".join(f"#{string(character)}" for character in (_ABSENT, *characters))
    absent, *others = compiler.compile(
        f"#set page(width: 2cm, height: 2cm, margin: 0cm)\n{pages}".encode(), format="svg"
    )
    return tuple(character for character, page in zip(characters, others, strict=True) if page == absent)
