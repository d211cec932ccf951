"""Text as people save it."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes prove: a byte-order mark, or UTF-16's zeros."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    sample = start[:2000]
    if sample and sample[1::2].count(0) > 0.4 * len(sample):
        return "utf-16-le"
    if sample and sample[::2].count(0) > 0.4 * len(sample):
        return "utf-16-be"
    return None


def decode(content: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252."""
    if encoding := marked_encoding(content):
        return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # A few stray bytes in a UTF-8 file must not turn all its dashes into three characters.
        lenient = content.decode("utf-8", errors="replace")
        broken = lenient.count("\ufffd")
        sound = len(lenient) - len(lenient.encode("ascii", errors="ignore")) - broken
        return lenient if sound > broken else content.decode("cp1252", errors="replace")
