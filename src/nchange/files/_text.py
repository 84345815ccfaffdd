"""The one place where a file's bytes are read, and where bytes become text."""

import codecs
import re
from collections.abc import Collection

from nchange._errors import InputError
from nchange.files._code_pages import code_page_by_names, decodes, likely_code_page
from nchange.files._notice import notify
from nchange.files._output import PathLike

MAX_FILE_BYTES = 20_000_000
_SAMPLE_BYTES = 100_000

# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, which must be within the size limit."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: the file is past the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def read_text(path: PathLike) -> str:
    """The text of a file in UTF-8, UTF-16 or a Windows code page, with every line ending as LF."""
    return decode(read_bytes(path), str(path))


def decode(
    data: bytes, name: str, expected: Collection[str] = (), encoding: str | None = None
) -> str:
    """The text in the bytes of the file `name`.

    A file that is plainly Unicode is read so, which lets one `encoding` serve a mix of files.
    For any other, `encoding` or else the names `expected` in it settle the code page.
    """
    require_encoding(encoding)
    encoding = _marked_encoding(data) or _unmarked_encoding(data, name, expected, encoding)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{name}, line {line}: the {encoding} text is damaged or cut short; "
            "if it is in another encoding, name that with --encoding"
        ) from None
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError(f"{name}: the file is empty")
    return text


def require_encoding(encoding: str | None) -> None:
    """Refuse a name that is no encoding of text."""
    try:
        if encoding is not None:
            b"text".decode(encoding, "replace")
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"unknown encoding {encoding!r}; expected one such as utf-8, cp1252 or shift_jis"
        ) from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Digits and separators have a zero high byte in UTF-16, and no other text has zeros.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) // 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _unmarked_encoding(data: bytes, name: str, expected: Collection[str], given: str | None) -> str:
    if given and (data.isascii() or not decodes(data, "utf-8")):
        return given
    if decodes(data, "utf-8"):
        return "utf-8"
    if b"\0" in data:
        raise InputError(f"{name}: this is not a text file")
    if page := code_page_by_names(data, expected):
        return page
    if _is_mostly_utf8(data) or not (page := likely_code_page(data)):
        return "utf-8"
    words = re.findall(r"[^,;\s]+", data[:_SAMPLE_BYTES].decode(page, "ignore"))
    example = next((word[:40] for word in words if not word.isascii()), "a name")
    notify(
        f"{name} is not UTF-8, so it is read as {page}; if {example} is spelt wrongly, "
        "name the right encoding with --encoding"
    )
    return page


def _is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page seldom forms valid UTF-8 sequences, so this is UTF-8 with damage."""
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") < beyond_ascii
