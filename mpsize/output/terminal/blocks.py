"""Blocks on a terminal. All text goes through `plain`, so none of it is read as markup."""

from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.panel import Panel
from rich.segment import Segment
from rich.segment import Segments as Lines
from rich.style import Style
from rich.table import Table
from rich.text import Text

from mpsize.sheets.blocks import VERDICTS, FormLine, Grid, Segments, Sheet
from mpsize.values.text import printable

COLORS = {True: "green", False: "red", None: "yellow"}
_ROWS_AT_ONCE = 500
_BOLD = Style(bold=True)


def plain(text: str, style: str = "") -> Text:
    return Text("\n".join(map(printable, text.split("\n"))), style)


def heading(console: Console, title: str) -> None:
    console.line()
    console.rule(plain(title.upper(), "bold"), align="left", characters="═", style="dim")


def banner(console: Console, passed: bool | None, body: RenderableType) -> None:
    console.print(Panel(body, box.DOUBLE, border_style=COLORS[passed]))


def _table(headers: Sequence[str], align: str, spaced: bool = False) -> Table:
    table = Table(
        box=box.SIMPLE_HEAD if headers else None,
        show_header=bool(headers),
        show_edge=False,
        pad_edge=False,
        padding=(0, 1, 0, 0) if headers else (0, 2, 0, 0),
        leading=spaced,
    )
    for index, side in enumerate(align):
        title = plain(headers[index] if headers else "")
        table.add_column(title, justify="right" if side == "r" else "left", overflow="fold")
    return table


def grid_table(grid: Grid, start: int = 0) -> Table:
    rows = grid.rows[start : start + _ROWS_AT_ONCE]
    table = _table(grid.headers, grid.align, any("\n" in row[-2] for row in rows))
    for index, row in enumerate(rows, start):
        table.add_row(*map(plain, row), style="bold" if index in grid.strong else None)
    return table


def grid_lines(grid: Grid, console: Console) -> Lines | None:
    """What `grid_table` draws, many times as fast. None unless it has headers and no cell wraps."""
    if not grid.headers or not console.encoding.startswith("utf") or console.legacy_windows:
        return None
    if any("\n" in cell for row in (grid.headers, *grid.rows) for cell in row):
        return None
    columns = [list(map(printable, cells)) for cells in zip(grid.headers, *grid.rows, strict=True)]
    widths = [max(map(cell_len, cells)) for cells in columns]
    widths[-1] = max(widths[-1], 1)
    across = sum(widths) + 2 * (len(widths) - 1)
    if across > console.width:
        return None
    for cells, width, side in zip(columns, widths, grid.align, strict=True):
        gaps = ((cell, " " * (width - cell_len(cell))) for cell in cells)
        cells[:] = [gap + cell if side == "r" else cell + gap for cell, gap in gaps]
    header, *rows = map("  ".join, zip(*columns, strict=True))
    lines = [Segment(header, _BOLD), Segment("─" * across)]
    lines += [Segment(row, _BOLD if n in grid.strong else None) for n, row in enumerate(rows)]
    return Lines(lines, new_lines=True)


def show_grid(console: Console, grid: Grid | None) -> None:
    if grid is None:
        return
    if grid.title:
        console.line()
        console.print(plain(grid.title, "bold"))
    if grid.rows and (lines := grid_lines(grid, console)):
        console.print(lines)
    else:
        for start in range(0, len(grid.rows), _ROWS_AT_ONCE):
            console.print(grid_table(grid, start))
    if grid.note:
        console.print(plain(grid.note, "dim"))


def _show_lines(console: Console, lines: Sequence[FormLine]) -> None:
    """Label, dots, then the value, as on the paper form; the working goes beneath."""
    mark = max(3, *(len(line.entry.mark) for line in lines)) + 2
    room = console.width - mark - 20
    text = Text()
    for entry, value, unit, working, ticks in lines:
        if entry.section:
            text.append(f"\n{entry.section}\n", "bold underline")
        style = "bold" if entry.total else "dim" if entry.subtotal else ""
        label = f"{entry.label:>{max(room, 0)}}" if entry.subtotal else f"{entry.label} "
        text.append(f"{entry.mark:>{mark - 2}}  {label}", style)
        text.append("." * (room - len(label)), "dim")
        text.append(f" {value:>8} {unit}\n", style)
        boxes = "  ".join(f"[{'x' if ticked else ' '}] {name}" for ticked, name in ticks)
        for remark in filter(None, (boxes, printable(working))):
            for part in Text(remark).wrap(console, max(console.width - mark - 2, 20)):
                text.append(f"{' ' * (mark + 2)}{part.plain.rstrip()}\n", "dim")
    console.print(text, end="")


def _show_segments(console: Console, segments: Segments) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=0)
    table.add_column(no_wrap=True)
    for name, place in zip(segments.names, segments.places, strict=True):
        title = name.replace(" ", "\n") + (f" ({place})" if place and "Spr" in name else "")
        table.add_column(plain(title), justify="right", overflow="fold", min_width=8)
    for entry, unit, cells in segments.rows:
        texts = ["" if c is None else f"({c[0]}) {c[1]}" if c[0] else c[1] for c in cells]
        if any(texts):
            label = entry.row_label + (f", {unit}" if unit and entry.unit != "fitting" else "")
            style = "bold" if entry.id in ("c", "f") else None
            table.add_row(plain(label), *map(plain, texts), style=style)
    console.line()
    console.print(table)


def show_sheet(console: Console, sheet: Sheet) -> None:
    heading(console, sheet.title)
    _show_lines(console, sheet.lines)
    routes = []
    for segments in sheet.segments:
        _show_segments(console, segments)
        pairs = zip(segments.names, segments.places, strict=True)
        routes += [f"{name}: {place}." for name, place in pairs if name.startswith("Segment")]
    if sheet.segments:
        notes = ["Fittings: (quantity) equivalent length.", *routes, sheet.segment_note]
        console.print(plain(" ".join(notes).strip(), "dim"))
        _show_lines(console, sheet.closing)
    console.line()
    verdict = f"This sheet: {VERDICTS[sheet.passed]}, {sheet.verdict}"
    console.print(plain(verdict, f"bold {COLORS[sheet.passed]}"))
    for grid in sheet.tables:
        show_grid(console, grid)
