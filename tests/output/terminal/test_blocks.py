import io
import random

import pytest
from rich.console import Console

from mpsize.output.terminal.blocks import grid_lines, grid_table
from mpsize.sheets.blocks import Grid

CELLS = [
    "",
    "1",
    "3/4",
    "T0 → S0",
    "[red]x[/red]",
    "漢字",
    "é",
    "a\x1b[2J",
    "Type M copper",
    "a\nb",
]


def drawn(console, what):
    """Each character, and whether it is bold. A space has no weight."""
    return [
        [(c, c != " " and bool(s.style and s.style.bold)) for s in line for c in s.text]
        for line in console.render_lines(what, pad=False)
    ]


@pytest.mark.parametrize("width", [20, 40, 100])
def test_the_quick_lines_are_those_that_rich_draws(width):
    rng, console, quick = random.Random(width), Console(file=io.StringIO(), width=width), 0
    for _ in range(150):
        count = rng.randint(2, 5)
        headers, *rows = (
            rng.choices(CELLS, [9] * 9 + [1], k=count) for _ in range(rng.randint(2, 4))
        )
        grid = Grid("", headers, "".join(rng.choices("lr", k=count)), rows, strong=[1])
        if lines := grid_lines(grid, console):
            quick += 1
            assert drawn(console, lines) == drawn(console, grid_table(grid))
    assert 10 < quick < 150
