"""The quick ways to read a long list give just what the ordinary ones give."""

import random

import pytest
import tomli

from mpsize import InputError
from mpsize.job import schema
from mpsize.reading import long_lists
from mpsize.reading.fields import Reader, load_toml

ROW = '  { from = "a", to = "b: é", length = -12.5, fittings = { ell_90 = 2 }, locked = true },\n'
ROWS = ROW * 25
VALUES = [
    "0", "-0", "-0.0", "01", "1.", ".5", "1e3", "+1", "1_000", "0x1f", "nan", "inf", "null", "True",
    "false", "0.1000000000000000055", "9" * 15, "9" * 30, "1979-05-27", '""', '" "', "'a'",
    '"a, b"', '"a = b"', '"{ a"', '"a },"', '"a\\tb"', '"a\tb"', '"\\u00e9"', '"a\\/b"', '"\x7f"',
    '"#"', '"\'\'\'"', '"\u2028"', "[1, 2]", "{}", "{ a = 1 }", "{ a = 1, a = 1 }",
    "{ a = { b = 1 } }", "1, k = 2", "1, K = 2", "1, k.a = 2", '1, "z" = 2', "1,",
]  # fmt: skip
SETTINGS = [
    "pipe = [\n{}]\n",
    "pipe = [\n{0}# Upstairs\n{0}]\nnode = ['a',\n{0}]\n",
    "pipe = [[\n{}]]\n",
    "[plan]\npipe = [\n{}]\n",
    "remark = '''\npipe = [\n{}]'''\n",
    'pipe = ["""\n{}""",\n]\n',
    "pipe = [\n{0}]\npipe = [\n{0}]\n",
    "pipe = {{\n{}}}\n",
    "{}",
]


def outcome(loads, text):
    try:
        return repr(loads(text))
    except tomli.TOMLDecodeError as error:
        return str(error)


@pytest.mark.parametrize("setting", SETTINGS)
def test_any_value_in_any_setting_is_read_as_tomli_reads_it(setting):
    for value in VALUES:
        text = setting.format(f"{ROWS}  {{ k = {value} }},\n{ROWS}")
        assert outcome(long_lists.loads, text) == outcome(tomli.loads, text), value


def test_damaged_text_is_read_as_tomli_reads_it():
    rng = random.Random(0)
    for _ in range(400):
        text = list(SETTINGS[0].format(ROWS))
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(text))
            text[at : at + rng.randint(0, 2)] = rng.choice(["", *"\"'\\{}[],=:#.-0e \n\t"])
        assert outcome(long_lists.loads, "".join(text)) == outcome(tomli.loads, "".join(text))


def test_tomli_is_spared_the_plain_rows(monkeypatch):
    seen, loads = [], tomli.loads
    monkeypatch.setattr(tomli, "loads", lambda text: seen.append(text) or loads(text))
    assert len(load_toml(f"pipe = [\n{ROW * 3000}]")["pipe"]) == 3000
    assert len("".join(seen)) < 100


def test_a_mistake_in_a_large_file_has_its_own_line():
    with pytest.raises(InputError, match="line 3002"):
        load_toml(f"pipe = [\n{ROW * 3000}{{ size = 3/4 }},\n]")


@pytest.mark.parametrize("part", ["pipe", "sprinkler", "fixture"])
def test_a_value_is_not_taken_for_an_equal_one_in_an_earlier_row(part):
    rng, fields = random.Random(part), schema.LISTS[part]
    values = [0, 0.0, False, 1, 1.0, True, 2, 2.0, "2", "", " ", -1, [1], {"ell_90": 1}]
    needed = dict.fromkeys(fields.needed, "a")
    for key in [*fields.fields, "LENGTH", "unknown"]:
        rows = [needed | {key: value} for value in rng.sample(values * 2, 2 * len(values))]
        rows += [{}, {key: 2}, "a"]
        together, apart = Reader(str), Reader(str)
        expected = [apart.table(row, fields, (part, n)) for n, row in enumerate(rows)]
        assert repr(list(together.rows(rows, fields, part))) == repr(expected)
        assert together.problems == apart.problems
