"""A file name for each person, which is safe and theirs alone on every file system."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection

from nchange.files._tables.names import folded

_FORBIDDEN = frozenset('<>:"/\\|?*~')  # Windows gives a long name a short one with a tilde.
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9]|conin\$|conout\$) *(\..*)?")
_MOST_BYTES = 120  # Of the 255 that most systems allow. The rest is for the user's own part.
_TAG_DIGITS = 8
_TAGGED = re.compile(f".*-[0-9a-f]{{{_TAG_DIGITS}}}")


def file_stems(names: Collection[str]) -> dict[str, str]:
    """Each name as it is, or else made safe and tagged with a hash of itself.

    The tag depends on the name alone, so that next month's file replaces this month's.

    >>> list(file_stems(["Zoë O'Neill", "../Ann", "NUL"]).values())
    ["Zoë O'Neill", '_Ann-...', '_NUL-...']
    """
    alike = Counter(map(_key, names))
    stems = {}
    for name in names:
        stem = _safe(name)
        is_own = stem == name and alike[_key(name)] == 1 and not _TAGGED.fullmatch(_key(name))
        stems[name] = name if is_own else f"{stem}-{digest(name)[:_TAG_DIGITS]}"
    return stems


def digest(name: str) -> str:
    """Hex digits that stand for a name."""
    return hashlib.sha256(name.encode(errors="surrogatepass")).hexdigest()


def _safe(name: str) -> str:
    stem = "".join(char if char.isprintable() and char not in _FORBIDDEN else "_" for char in name)
    while len(unicodedata.normalize("NFD", stem).encode()) > _MOST_BYTES:  # As macOS may store it.
        stem = stem[:-1]
    stem = stem.strip(". ")
    return f"_{stem}" if not stem or _DEVICE.fullmatch(folded(stem)) else stem


def _key(name: str) -> str:
    """The same for two names that a file system may take for one."""
    return folded(name.upper())
