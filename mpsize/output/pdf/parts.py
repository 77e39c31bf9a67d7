"""Headings, tables, pictures and signature lines for a PDF."""

import io
from collections.abc import Sequence

from PIL import Image
from reportlab.graphics import shapes
from reportlab.lib import colors
from reportlab.platypus import CondPageBreak, Spacer, Table

from mpsize.drawings.picture import Area, Dot, Picture, Stroke, Underlay
from mpsize.output.pdf.document import BOLD, GRAY, REGULAR, SHADE, Document, Flow
from mpsize.sheets.blocks import Grid

Style = list[tuple[object, ...]]
ALL = ((0, 0), (-1, -1))
_SIZE = 8.0


def padding(sides: float, ends: float) -> Style:
    return [
        *((f"{side}PADDING", *ALL, sides) for side in ("LEFT", "RIGHT")),
        *((f"{end}PADDING", *ALL, ends) for end in ("TOP", "BOTTOM")),
        ("FONT", *ALL, REGULAR, _SIZE, 1.22 * _SIZE),
    ]


def title(doc: Document, text: str) -> list[Flow]:
    return [doc.text(text, 15, bold=True), Spacer(0, 5)]


def heading(doc: Document, text: str) -> list[Flow]:
    return [Spacer(0, 9), doc.text(text, 10, bold=True), Spacer(0, 2)]


def note(doc: Document, text: str) -> list[Flow]:
    return [Spacer(0, 2), doc.text(text, 7.2, faint=True)] if text else []


def _indent(grid: Grid, column: int) -> float:
    """Keeps a titled column of words clear of the numbers just before it."""
    crowded = grid.align[max(column - 1, 0) : column + 1] == "rl"
    return 14 if crowded and grid.headers and grid.headers[column] else 0


def _widths(doc: Document, grid: Grid, total: float) -> list[float]:
    """Natural widths, with the widest columns giving way where they do not all fit."""
    rows = [(grid.headers, True)] if grid.headers else []
    rows += [(row, index in grid.strong) for index, row in enumerate(grid.rows)]
    wanted = [
        max(doc.measure(row[column], _SIZE, bold) for row, bold in rows) + 9 + _indent(grid, column)
        for column in range(len(grid.align))
    ]
    if sum(wanted) <= total:
        spare = (total - sum(wanted)) / len(wanted) if grid.headers else 0
        return [width + spare for width in wanted]
    room, cap = total, total
    for index, width in enumerate(sorted(wanted)):
        cap = room / (len(wanted) - index)
        if width > cap:
            break
        room -= width
    return [min(width, cap) for width in wanted]


def table(doc: Document, grid: Grid, width: float | None = None, foot: Sequence[Flow] = ()) -> Flow:
    """`foot` goes beneath, across the whole table, and never on a page by itself."""
    widths = _widths(doc, grid, width or doc.width)
    style = [*padding(4, 1.6), ("VALIGN", *ALL, "TOP")]
    style += [
        ("ALIGN", (n, 0), (n, -1), "RIGHT") for n, side in enumerate(grid.align) if side == "r"
    ]
    rows = [(grid.headers, True)] if grid.headers else []
    rows += [(row, index in grid.strong) for index, row in enumerate(grid.rows)]
    indents = [_indent(grid, column) for column in range(len(widths))]
    style += [("LEFTPADDING", (n, 0), (n, -1), 4 + more) for n, more in enumerate(indents) if more]
    rooms = [width - more for width, more in zip(widths, indents, strict=True)]
    cells = []
    for index, (row, bold) in enumerate(rows):
        # A plain string is much quicker to set than a paragraph, but does not wrap.
        cells.append(
            [
                "\n".join(map(doc.drawable, text.split("\n")))
                if doc.measure(text, _SIZE, bold) <= room - 8
                else doc.text(text, _SIZE, bold, side)
                for text, side, room in zip(row, grid.align, rooms, strict=True)
            ]
        )
        if bold:
            style.append(("FONT", (0, index), (-1, index), BOLD, _SIZE, 1.22 * _SIZE))
    if grid.headers:
        style += [
            ("BACKGROUND", (0, 0), (-1, 0), SHADE),
            ("LINEBELOW", (0, 0), (-1, len(rows) - 1), 0.25, colors.grey),
            ("LINEBELOW", (0, 0), (-1, 0), 0.7, colors.black),
        ]
    else:
        style.append(("LEFTPADDING", (0, 0), (0, -1), 0))
    if foot:
        cells.append([list(foot), *[""] * (len(widths) - 1)])
        last = (0, len(rows)), (-1, len(rows))
        style += [(f"{side}PADDING", *last, 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
        style += [("SPAN", *last), ("NOSPLIT", (0, len(rows) - 1), last[1])]
    return Table(cells, widths, style=style, repeatRows=int(bool(grid.headers)), hAlign="LEFT")


def section(doc: Document, grid: Grid | None, may_break: bool = False) -> list[Flow]:
    """A grid with its title and note. With `may_break`, a title is never left at a page's foot."""
    if grid is None or not grid.rows:
        return []
    needed = 50 + 13 * min(len(grid.rows), 8)
    lead = [CondPageBreak(needed)] if may_break else []
    lead += heading(doc, grid.title) if grid.title else []
    if grid.headers:
        return [*lead, table(doc, grid, foot=note(doc, grid.note))]
    return [*lead, table(doc, grid), *note(doc, grid.note)]


def boxed(doc: Document, content: Sequence[Flow], weight: float = 1.5) -> Flow:
    return Table(
        [[list(content)]], [doc.width], style=[*padding(8, 5), ("BOX", *ALL, weight, colors.black)]
    )


def signature(doc: Document, labels: Sequence[str], fields: Sequence[Flow] = ()) -> Flow:
    """Rules to write on, the first twice as long as the others."""
    unit = (doc.width - 14 * (len(labels) - 1)) / (len(labels) + 1)
    widths = [width for index in range(len(labels)) for width in (unit * (1 if index else 2), 14)]
    captions = [text for label in labels for text in (label, "")]
    style = padding(0, 1)
    style += [("LINEABOVE", (n, 1), (n, 1), 0.6, colors.black) for n in range(0, len(widths), 2)]
    above = [cell for field in fields or [""] * len(labels) for cell in (field, "")]
    return Table([above[:-1], captions[:-1]], widths[:-1], [32, 12], style=style)


def drawing(doc: Document, picture: Picture, most_height: float | None) -> Flow:
    """Without `most_height`, it is drawn at exactly its own size."""
    scale = min(doc.width / picture.width, most_height / picture.height, 1.3) if most_height else 1
    group = shapes.Group(transform=(scale, 0, 0, scale, 0, 0))
    for shape in picture.shapes:
        if isinstance(shape, Stroke):
            group.add(
                shapes.PolyLine(
                    [value for point in shape.points for value in point],
                    strokeWidth=shape.width,
                    strokeColor=colors.Color(0.72, 0.72, 0.72) if shape.faint else colors.black,
                    strokeDashArray=[4, 3] if shape.dashed else None,
                    strokeLineJoin=1,
                )
            )
        elif isinstance(shape, Area):
            path = shapes.Path(fillColor=colors.Color(*[shape.gray] * 3), strokeColor=None)
            for first, *rest in shape.rings:
                path.moveTo(*first)
                for point in rest:
                    path.lineTo(*point)
                path.closePath()
            group.add(path)
        elif isinstance(shape, Underlay):
            group.add(shapes.Image(*shape[1:], Image.open(io.BytesIO(shape.png))))
        elif isinstance(shape, Dot):
            fill = colors.black if shape.filled else colors.white
            group.add(shapes.Circle(shape.x, shape.y, shape.radius, fillColor=fill, strokeWidth=1))
        else:
            group.add(
                shapes.String(
                    shape.x,
                    shape.y,
                    doc.drawable(shape.text),
                    fontName=BOLD if shape.bold else REGULAR,
                    fontSize=shape.size,
                    textAnchor=shape.anchor,
                    fillColor=GRAY if shape.faint else colors.black,
                )
            )
    result = shapes.Drawing(picture.width * scale, picture.height * scale, group)
    result.initialFontName, result.hAlign = REGULAR, "CENTER"
    return result
