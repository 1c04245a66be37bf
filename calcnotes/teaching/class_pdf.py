"""All the questions in one PDF, page for page as each student's own, with a bookmark for each."""

import re
from collections.abc import Sequence

from calcnotes.interrupts import temporary_folder
from calcnotes.writers.pdf.typst_math import string

# Typst writes the root of its page tree first, and uncompressed.
_PAGE_COUNT = re.compile(rb"/Type\s*/Pages\s*/Count (\d+)")


def class_pdf(title: str, questions: Sequence[tuple[str, bytes]], duplex: bool) -> bytes:
    """`questions` pairs a bookmark with a PDF. With `duplex`, a blank page follows one that ends on a front side."""
    import typst

    lines = [f"#set document(title: {string(title)}, date: none)", "#set page(width: auto, height: auto, margin: 0pt)"]
    with temporary_folder() as folder:
        for index, (label, pdf) in enumerate(questions):
            (folder / f"{index}.pdf").write_bytes(pdf)
            found = _PAGE_COUNT.search(pdf)
            assert found
            count, bookmark = int(found[1]), f"#place(hide(heading({string(label)})))"
            pages = [f'image("{index}.pdf", page: {number})' for number in range(1, count + 1)]
            pages += [f"hide({pages[-1]})"] if duplex and count % 2 else []
            lines += [f"#page[{'' if rank else bookmark}#{page}]" for rank, page in enumerate(pages)]
        (folder / "main.typ").write_text("\n".join(lines), encoding="utf-8")
        compiler = typst.Compiler(root=folder, ignore_system_fonts=True)
        whole = compiler.compile(folder / "main.typ", format="pdf", timestamp=0)
    assert isinstance(whole, bytes)
    return whole
