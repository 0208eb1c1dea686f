"""Bytes to text."""

from __future__ import annotations

import codecs

from atsp._readers.reading import Reading, quoted

# UTF-32 comes first, as its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 400
# From the surrogates that stand for bytes which are not UTF-8.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def decode(data: bytes, reading: Reading) -> str:
    encoding = reading.encoding or _unicode_form(data)
    try:
        return data.decode(encoding)
    except LookupError:
        raise ValueError(f"{quoted(encoding)} is not the name of a text encoding") from None
    except UnicodeDecodeError as error:
        if reading.encoding or encoding != "utf-8":
            raise ValueError(
                f"byte {error.start:,} is not {encoding} text; "
                "the file is cut short, or the encoding option must name another encoding"
            ) from None
    # Code pages agree on digits and separators, so a wrong guess can only garble names.
    reading.note(
        "not UTF-8, so read as Windows-1252 (if names look wrong, use the encoding option)"
    )
    return data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
