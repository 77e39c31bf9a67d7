import json

import pytest

from mpsize.output.json import text

NAMES = ["a → b", 'Küche "1"\\', "🔥é", "\x1b[2J\n"]


def json_text(data):
    return "".join(text.json_text(data))


@pytest.mark.parametrize("names", [NAMES, [*NAMES, "caf\udce9.toml"]])
@pytest.mark.parametrize("rows", [1, 5000])
def test_text_is_ascii_and_reads_back(names, rows):
    data = {"rows": [{name: [name, 1e-7, 0.1 + 0.2, None, True] for name in names}] * rows}
    written = json_text(data)
    assert written.isascii() and json.loads(written) == data


def test_a_character_may_lie_across_two_pieces():
    assert json.loads(json_text(["→" * 100_000])) == ["→" * 100_000]


def test_only_a_small_result_is_indented():
    assert json_text({"a": [1]}) == '{\n  "a": [\n    1\n  ]\n}'
    assert "\n" not in json_text([1.5] * 100_000)
