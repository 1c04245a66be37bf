"""Pictures in a line of text. SVG is rasterised, since Word before 2016 draws none and later ones draw it wrongly."""

import io
from collections.abc import Mapping

from docx.opc.packuri import PackURI
from docx.opc.part import Part
from PIL import Image, ImageDraw

from calcnotes.diagnostics.model import error
from calcnotes.diagnostics.spans import whole_file
from calcnotes.document.model import Gauge, Picture
from calcnotes.interrupts import temporary_folder
from calcnotes.writers.docx.markup import escaped
from calcnotes.writers.docx.parts import WordPart
from calcnotes.writers.docx.styles import FAILED, PASSED, QUIET, lightened

_DOTS_PER_INCH = 300
_EMU_PER_MM = 36_000
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_GAUGE_MM, _GAUGE_DOTS = (12.0, 2.2), (204, 37)


class Pictures:
    """`assets` are the files of the project's theme, whose fonts an SVG may name."""

    def __init__(self, assets: Mapping[str, bytes]) -> None:
        self._fonts = [content for name, content in assets.items() if name.lower().endswith((".ttf", ".otf"))]
        self._images: dict[tuple[bytes, float], Part] = {}
        self._count = 0

    def drawing(self, picture: Picture, owner: WordPart, room: tuple[float, float]) -> str:
        """A run that shows the picture, made smaller if it does not fit the `room`, in millimetres."""
        scale = min(1.0, room[0] / picture.width, room[1] / picture.height)
        width, height = (max(1, round(side * scale * _EMU_PER_MM)) for side in (picture.width, picture.height))
        self._count += 1
        size, name = f'cx="{width}" cy="{height}"', f'id="{self._count}" name="Image {self._count}"'
        return (
            f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/>'
            f'<wp:docPr {name} descr="{escaped(picture.description)}"/>'
            f'<a:graphic xmlns:a="{_DRAWING}/main"><a:graphicData uri="{_DRAWING}/picture">'
            f'<pic:pic xmlns:pic="{_DRAWING}/picture"><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>'
            f'<pic:blipFill><a:blip r:embed="{owner.refer("image", self._image(picture))}"/>'
            "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
            "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )

    def _image(self, picture: Picture) -> Part:
        is_vector = picture.format == "svg"
        key = (picture.data, picture.width if is_vector else 0.0)
        if key not in self._images:
            kind, data = ("png", self._rasterised(picture)) if is_vector else (picture.format, picture.data)
            self._images[key] = Part(PackURI(f"/word/media/image{len(self._images) + 1}.{kind}"), f"image/{kind}", data)
        return self._images[key]

    def _rasterised(self, picture: Picture) -> bytes:
        import typst

        size = f"width: {max(picture.width, 0.1):.2f}mm, height: {max(picture.height, 0.1):.2f}mm"
        source = f'#set page({size}, margin: 0mm, fill: none)\n#place(image("picture.svg", {size}, fit: "stretch"))'
        fonts = {f"font-{index}.ttf": content for index, content in enumerate(self._fonts)}
        # A root of its own leaves Typst nothing else to read.
        with temporary_folder() as root:
            for name, content in {"picture.svg": picture.data, "main.typ": source.encode(), **fonts}.items():
                (root / name).write_bytes(content)
            compiler = typst.Compiler(root / "main.typ", root=root, font_paths=[root], ignore_system_fonts=True)
            try:
                png = compiler.compile(format="png", ppi=_DOTS_PER_INCH)
            except typst.TypstError:
                raise error("file.not-an-image", whole_file(picture.description), name=picture.description) from None
        assert isinstance(png, bytes)
        return png


def gauge_bar(gauge: Gauge) -> Picture:
    width, height = _GAUGE_DOTS
    image = Image.new("RGB", _GAUGE_DOTS, "white")
    pen = ImageDraw.Draw(image)
    colour = lightened(PASSED, 0.45) if gauge.passed else FAILED
    pen.rectangle((0, 0, 2 + 2 * round(100 * max(0.0, min(gauge.ratio, 1.0))), height), fill=f"#{colour}")
    pen.rectangle((0, 0, width - 1, height - 1), outline=f"#{QUIET}", width=2)
    saved = io.BytesIO()
    image.save(saved, "png")
    return Picture(saved.getvalue(), "png", *_GAUGE_MM, gauge.percent)
