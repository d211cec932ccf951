"""Choose a reader by a file's content, never by its name."""

from tariffbook.extract.layout import Document
from tariffbook.extract.limits import FILE_BYTES, LINES, TEXT_BYTES, refuse_past
from tariffbook.extract.text import read_text
from tariffbook.schema.encoding import decode
from tariffbook.schema.errors import InputError


def read_document(content: bytes) -> Document:
    refuse_past(len(content), FILE_BYTES, "bytes")
    refuse_past(len(content), TEXT_BYTES, "bytes of text")
    text = decode(content)
    if not text.strip():
        raise InputError("it is empty. Check that the copy or download finished.")
    sample = text[:20_000]
    if sum(c < "\t" or "\r" < c < " " or c == "\ufffd" for c in sample) > 0.02 * len(sample):
        raise InputError("it is not text, PDF or Word (.docx). Save it as one of those.")
    refuse_past(text.count("\n"), LINES, "lines")
    return read_text(text)
