"""Decoding a file's bytes, whichever way it was saved."""

import codecs
import re

from mpsize.values.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


# Bytes that Windows-1252 would garble: pieces of UTF-8, or a word in another alphabet.
_NOT_WESTERN = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2\x80|[\xa1-\xff]{4}")


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or Windows-1252, with plain line ends."""
    if data.startswith(b"{\\rtf"):
        raise InputError(
            "It was saved as rich text. Save it again as plain text (in TextEdit: Format, Make "
            "Plain Text)."
        )
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings:
        head = data[:400]
        if head[1::2].count(0) > len(head) / 4:
            encodings = ["utf-16-le"]
        elif head[0::2].count(0) > len(head) / 4:
            encodings = ["utf-16-be"]
        else:
            encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and _NOT_WESTERN.search(data):
            raise InputError("Its text is in a mixed or unknown encoding. Save it again as UTF-8.")
        if "\0" not in text:
            lines = re.sub("\r+\n?", "\n", text) if "\r" in text else text
            return lines.lstrip("\ufeff").rstrip("\x1a")
    raise InputError("This is not a text file that can be read. Save it again as UTF-8 text.")
