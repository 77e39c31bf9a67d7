"""Parsing a large network's TOML several times as fast.

A row as we write it, `{ from = "a", to = "b", length = 12 },`, is JSON but for its punctuation.
Long runs of such rows are read as JSON, and a marker stands for each while tomli reads everything
else. If anything is in doubt, tomli reads the whole text, so it alone says what is valid.
"""

import os
import re
from contextlib import suppress
from typing import Any

import orjson
import tomli

LEAST_ROWS = 20

# Text that holds none of the punctuation, and numbers that the two languages read alike.
_TEXT = r'"[^"\\{=,\x00-\x1f\x7f]*+"'
_VALUE = rf"{_TEXT}|-?(?:0|[1-9][0-9]{{0,14}}+)(?:\.[0-9]{{1,20}}+)?+|true|false"


def _table(value: str) -> str:
    pair = f"[a-z0-9_]++ = (?:{value})"
    return rf"\{{ {pair}(?:, {pair})*+ \}}"


_RUN = re.compile(rf"^(?: *+{_table(f'{_VALUE}|{_table(_VALUE)}')},\n)++", re.MULTILINE)


def loads(text: str) -> dict[str, Any]:
    """The same as `tomli.loads`."""
    runs: dict[str, list[Any]] = {}

    def marked(run: re.Match[str]) -> str:
        rows = _rows(run[0]) if run[0].count("\n") >= LEAST_ROWS else None
        if rows is None:
            return run[0]
        marker = os.urandom(16).hex()
        runs[marker] = rows
        return f'"{marker}",\n'

    with suppress(tomli.TOMLDecodeError):
        data = tomli.loads(_RUN.sub(marked, text))
        for key, value in data.items():
            if isinstance(value, list):
                data[key] = [
                    row
                    for item in value
                    for row in (runs.pop(item, [item]) if isinstance(item, str) else [item])
                ]
        # A marker is left if its rows were in a deeper list, or only in a string.
        if not runs:
            return data
    return tomli.loads(text)


def _rows(run: str) -> list[Any] | None:
    """None if a row has a key twice, which JSON would let pass."""
    as_json = run.replace("{ ", '{"').replace(", ", ',"').replace(" = ", '":')
    with suppress(orjson.JSONDecodeError):
        rows: list[Any] = orjson.loads(f"[{as_json[:-2]}]")
        if orjson.dumps(rows).count(b":") == as_json.count(":"):
            return rows
    return None
