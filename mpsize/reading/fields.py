"""Reading tables of keys by a list of fields, and collecting every mistake on the way."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import tomli

from mpsize.reading import parse
from mpsize.values.errors import BadValue, InputError, KeyPath, Problem, shown, suggest
from mpsize.values.text import squeeze
from mpsize.values.version import FORMAT
from mpsize.values.wording import either, quoted

MOST_PROBLEMS = 200
# Characters of TOML from which a quicker way to read it repays its import.
_LARGE = 200_000
# The table in which an interrupted interview keeps its answers.
UNFINISHED = "unfinished"


class Field(NamedTuple):
    """How to read one key. `needed` is what to ask for when the key may not be left out."""

    read: Callable[[Any], Any]
    needed: str = ""


NESTED = Field(lambda value: value)


class Fields:
    """The keys of one kind of table, matched in any case and spacing."""

    def __init__(self, fields: Mapping[str, Field], **aliases: str) -> None:
        self.fields = fields
        self.needed = [key for key, field in fields.items() if field.needed]
        self._keys = {squeeze(key): key for key in fields} | aliases

    def key(self, typed: str) -> str | None:
        return self._keys.get(squeeze(typed))


class _Parsed(dict[tuple[str, Any], tuple[str, Any]]):
    """Pairs of key and value, each parsed once: a long list repeats its sizes and lengths.

    Raises KeyError for a blank or a key in another spelling, and TypeError for a list or a table.
    """

    def __init__(self, fields: Fields) -> None:
        self._fields = fields.fields

    def __missing__(self, pair: tuple[str, Any]) -> tuple[str, Any]:
        key, value = pair
        if is_blank(value):
            raise KeyError(key)
        parsed = sys.intern(key), self._fields[key].read(value)
        # 1 is equal to true, and 2 to 2.0, which is another name for a node.
        if type(value) is str or (type(parsed[1]) is float and value not in (0, 1)):
            self[pair] = parsed
        return parsed


class Reader:
    """Reads tables and remembers the mistakes. `describe` puts a key's place into words."""

    def __init__(self, describe: Callable[[KeyPath], str]) -> None:
        self.problems: list[Problem] = []
        self._describe = describe
        self._faulty: set[KeyPath] = set()

    def complain(self, path: KeyPath, message: str) -> None:
        self.problems.append(Problem(self._describe(path), message, path))
        self._faulty.update(path[:end] for end in range(1, len(path) + 1))
        if len(self.problems) >= MOST_PROBLEMS:
            more = Problem("", "There may be more. Fix these first.")
            raise InputError([*self.problems, more])

    def faulty(self, *path: str | int) -> bool:
        """Whether this key, or one inside it, has had a complaint already."""
        return path in self._faulty

    def items(self, raw: object, path: KeyPath) -> Iterable[tuple[str, Any]]:
        if isinstance(raw, dict):
            return raw.items()
        self.complain(path, f"{shown(raw)} should be a table of keys and values.")
        return ()

    def value(self, read: Callable[[Any], Any], raw: object, path: KeyPath) -> Any:
        """The parsed value, or None after a complaint."""
        try:
            return read(raw)
        except BadValue as error:
            self.complain(path, str(error))
            return None

    def table(self, raw: object, fields: Fields, path: KeyPath) -> dict[str, Any]:
        """The keys that could be read. Blank text counts as a key left out."""
        values: dict[str, Any] = {}
        known = fields.fields
        for typed, value in self.items(raw, path):
            key = typed if typed in known else fields.key(typed)
            if key is None:
                self.complain((*path, typed), f"Unknown key. {suggest(typed, known)}")
            elif key in values:
                self.complain(
                    (*path, key), f"It is given twice, once as {quoted(typed)}. Keep one."
                )
            elif not is_blank(value):
                try:
                    values[key] = known[key].read(value)
                except BadValue as error:
                    self.complain((*path, key), str(error))
        for key in fields.needed:
            if key not in values and isinstance(raw, dict) and not self.faulty(*path, key):
                self.complain((*path, key), f"It is missing. Give {known[key].needed}.")
        return values

    def rows(self, raw: object, fields: Fields, key: str) -> Iterator[dict[str, Any]]:
        """Each table of a list such as `pipe`."""
        if isinstance(raw, dict):
            raw = [raw]
        if not isinstance(raw, list):
            self.complain(
                (key,), f"{shown(raw)} should be a list of rows{either(f', as in [[{key}]]')}."
            )
            return
        parsed, needed = _Parsed(fields).__getitem__, set(fields.needed)
        for index, row in enumerate(raw):
            # Nearly every row is plain and right. Any other is read again, key by key.
            try:
                plain = dict(map(parsed, dict.items(row)))
            except (BadValue, KeyError, TypeError):
                plain = {}
            complete = plain and needed <= plain.keys()
            yield plain if complete else self.table(row, fields, (key, index))

    def finish(self) -> None:
        if self.problems:
            raise InputError(self.problems)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def refuse_unfinished(data: Mapping[str, Any]) -> None:
    """Half a job could pass for want of its other half."""
    if UNFINISHED in data:
        raise InputError(
            "Its questions were not all answered. Run the command that began it again to continue"
            + either(f", or complete it by hand and delete its [{UNFINISHED}] part.", ".")
        )


def file_format(value: object) -> int:
    version = parse.count(value)
    if version > FORMAT:
        raise BadValue(f"Format {version} is newer than this mpsize knows ({FORMAT}). Upgrade it.")
    if version < 1:
        raise BadValue(f"There is no format 0. Make it {FORMAT}.")
    return version


def load_toml(text: str) -> dict[str, Any]:
    """Parse TOML, and explain a syntax error in terms of what was typed.

    tomli is the standard library's parser, compiled.
    """
    try:
        if len(text) > _LARGE:
            from mpsize.reading import long_lists

            return long_lists.loads(text)
        return tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        raise InputError(_syntax_problems(text, str(error))) from None
    except (RecursionError, ValueError):
        raise InputError("This file nests too deeply, or holds an enormous number.") from None


def _syntax_problems(text: str, complaint: str) -> list[Problem]:
    lines = text.split("\n")
    found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", complaint)
    number = int(found[1]) if found and found[1] else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()
    if re.search("[“”‘’„]", line):
        message = (
            "It has curly quotes (“ ” ‘ ’), which a word processor puts in. Retype them as "
            'straight quotes (") in a plain text editor such as Notepad.'
        )
        later = [n for n, row in enumerate(lines, 1) if n > number and re.search("= *[“”‘’„]", row)]
        return [Problem(f"line {n}", message) for n in [number, *later][:20]]
    if "\xa0" in line:
        remedy = "It has a non-breaking space, as pasted from a web page. Retype the spaces."
    elif re.search(r"= *[-\d.]+ *[/'a-zA-Z¼½¾]|= *\d+[- ]\d+/", line):
        remedy = 'Put fractions and units in quotation marks, as in "3/4" or "60 psi".'
    elif re.search(r"= *-?\d+,\d", line):
        remedy = "Write numbers with a decimal point and no comma."
    elif re.search(r'\d""', line):
        remedy = "Put a value with an inch mark in single quotes, as in '3/4\"'."
    else:
        remedy = "Check its quotation marks, commas and brackets, and the line before it."
    what = complaint[: found.start()] if found else complaint
    return [Problem(f"line {number}", f"{shown(line)} is not valid TOML ({what}). {remedy}")]
