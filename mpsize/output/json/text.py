"""JSON data as text. It is all ASCII, so no code page on its way can garble it."""

import codecs
import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import orjson

# Nobody reads more than this by eye, and the standard library is ten times as slow to write it.
MOST_INDENTED = 200_000
_PIECE = 60_000


def _escape(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return json.dumps(error.object[error.start : error.end]).strip('"'), error.end


codecs.register_error("mpsize.json", _escape)


def json_text(data: Any) -> Iterable[str]:
    """In pieces, since each copy of a large text costs about as much as making it."""
    # orjson refuses some text, such as the name of a file that is not in the system's encoding.
    with suppress(TypeError):
        if len(compact := orjson.dumps(data)) > MOST_INDENTED:
            pieces = (compact[at : at + _PIECE] for at in range(0, len(compact), _PIECE))
            texts = codecs.iterdecode(pieces, "utf-8")
            return (text.encode("ascii", "mpsize.json").decode() for text in texts)
    return [json.dumps(data, indent=2, allow_nan=False)]
