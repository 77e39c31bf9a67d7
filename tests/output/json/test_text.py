import json

import pytest

from mpsize.output.json.text import json_text

NAMES = ["a → b", 'Küche "1"\\', "🔥é", "\x1b[2J\n"]


@pytest.mark.parametrize("names", [NAMES, [*NAMES, "caf\udce9.toml"]])
@pytest.mark.parametrize("rows", [1, 5000])
def test_text_is_ascii_and_reads_back(names, rows):
    data = {"rows": [{name: [name, 1e-7, 0.1 + 0.2, None, True] for name in names}] * rows}
    text = json_text(data)
    assert text.isascii() and json.loads(text) == data


def test_only_a_small_result_is_indented():
    assert json_text({"a": [1]}) == '{\n  "a": [\n    1\n  ]\n}'
    assert "\n" not in json_text([1.5] * 100_000)
