"""Choosing among the legacy code pages, none of which marks its files."""

import re
from collections.abc import Collection

_WESTERN = "cp1252"
_CODE_PAGES = (
    *(_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"),
    *("cp874", "cp932", "gbk", "cp949", "cp950"),
)
_SAMPLE_BYTES = 500_000

# The accented letters of each language. In the wrong page, a word mixes those of several.
_ALPHABETS = {
    _WESTERN: "àâæçéèêëîïôœùûüÿ äöüßé áéíñóúüª áâãàçéêíóôõúº àèéìòùç åäöéšž æøåé àçèéíïòóúü õäöü",
    "cp1254": "çğıİöşüâîû",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
# Turkish read as Western text has ð, þ and ý too, but none of the other Icelandic letters.
_ICELANDIC, _NOT_TURKISH = "áðéíóúýþæö", frozenset("áéíóúæ")
_ACCENTED_WORD = re.compile(rb"[A-Za-z\x8a-\x8f\x9a-\x9f\xa1-\xff]+")

# Other scripts, read as Western text, give runs of accents or symbols in the middle of words.
_NOT_WESTERN = re.compile(r"[À-ÿ]{3}|[^\W\d_][¡-¬®-³µ-¿×÷ƒ†‡ˆ‰˜™]|[£¥¯³¹¼½¾ƒ‚][^\W\d_]")  # noqa: RUF001


def code_page_by_names(data: bytes, expected: Collection[str]) -> str | None:
    """The code page in which most of the expected names appear, if any does."""
    sample = data[:_SAMPLE_BYTES]
    telling = [name.casefold() for name in expected if not name.isascii()]
    if not telling:
        return None
    texts = {page: sample.decode(page, "replace").casefold() for page in _possible(data)}
    found = {page: sum(name in text for name in telling) for page, text in texts.items()}
    return max(found, key=found.__getitem__) if any(found.values()) else None


def likely_code_page(data: bytes) -> str | None:
    """A guess from the look of the text. Statistics need more text than a few Western names."""
    possible = _possible(data)
    if page := _page_by_alphabet(data, possible):
        return page
    if _WESTERN in possible and not _NOT_WESTERN.search(data[:_SAMPLE_BYTES].decode(_WESTERN)):
        return _WESTERN
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[^,;\s]*[\x80-\xff][^,;\s]*", data[:20_000])) or data
    best = from_bytes(words, cp_isolation=possible, threshold=1).best() if possible else None
    return best.encoding if best else next(iter(possible), None)


def _page_by_alphabet(data: bytes, possible: list[str]) -> str | None:
    """The page in which the most words are spelt in one Latin alphabet, if nearly all are."""
    words = {w for w in _ACCENTED_WORD.findall(data[:_SAMPLE_BYTES]) if not w.isascii()}
    faults = {}
    for page in (page for page in _ALPHABETS if page in possible):
        accents = [{c for c in word.decode(page) if not c.isascii()} for word in words]
        every, spellings = set[str]().union(*accents), _ALPHABETS[page].split()
        if page == _WESTERN:
            spellings.append(_ICELANDIC if _NOT_TURKISH & set("".join(every).lower()) else "ð")
        alphabets = [set(letters + letters.upper()) for letters in spellings]
        misfits = sum(
            min(word) > 127 or not any(letters <= alphabet for alphabet in alphabets)
            for word, letters in zip(words, accents, strict=True)
        )
        is_mixed = not any(every <= alphabet for alphabet in alphabets)
        faults[page] = misfits, page != _WESTERN, is_mixed
    best = min(faults, key=faults.__getitem__, default=None)
    return best if best and 4 * faults[best][0] < len(words) else None


def _possible(data: bytes) -> list[str]:
    return [page for page in _CODE_PAGES if decodes(data, page)]


def decodes(data: bytes, encoding: str) -> bool:
    """Whether the bytes are valid in the encoding."""
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
