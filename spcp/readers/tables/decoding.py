"""Bytes to text, in whatever encoding or mix of encodings they were saved."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

from spcp.model import InputError
from spcp.text import msg

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_SAMPLE_WORDS = 2_000

# The letters that each code page is mostly used for. A list of place names is too short, and too unlike
# any language, for a statistical detector to tell these apart; it is asked only when none of them fits.
_WESTERN = "àáâãäçèéêëíîïñóôõöùúûüœßåøæ"
_ALPHABETS = (
    ("cp1252", _WESTERN),
    ("mac_roman", _WESTERN),
    ("cp850", _WESTERN),
    ("cp1254", "çğıi̇öşüâîû"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áäčďéěíĺľňóôřšťúůýžćđ"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1256", "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىيپچژگکàâçèéêëîïôùûü"),
    ("cp1251", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"),
)
# For a text of few words: a code page, its common part, and its script. Korean also decodes as Chinese.
_EAST_ASIAN = (
    ("cp949", "euc_kr", re.compile(r"[\0-\x7f가-힣]*")),
    ("gb18030", "gb2312", re.compile(r"[\0-\x7f一-鿿、-〕！-～]*")),
    ("cp932", "shift_jis", re.compile(r"[\0-\x7f一-鿿\u3000-ヿ！-～]*")),
)
_SIGNS = "’‘“”–—°º«»€…\xa0،"


@dataclass(frozen=True)
class Decoded:
    """`example` is a word that rests on a guessed code page, for the planner to check; else blank."""

    text: str
    encoding: str
    example: str = ""
    mixed: bool = False


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    wide = _wide_encoding(data)
    if encoding:
        encoding = _known(encoding)
    if (encoding or wide or "").startswith(("utf-8", "utf-16", "utf-32")):
        return Decoded(_strictly(data, encoding or wide or "", name), encoding or wide or "")
    data = data.removeprefix(codecs.BOM_UTF8)
    if not encoding and _is_utf8(data):
        return Decoded(data.decode(), "utf-8")

    words = list(dict.fromkeys(word for word in _WORD.findall(data) if not word.isascii()))
    others = [word for word in words if not _is_utf8(word)][:_SAMPLE_WORDS]
    # A few words of a code page are valid UTF-8 by chance.
    mixed = sum(map(_is_utf8, words)) >= 0.1 * len(words) and bool(others)
    page = encoding or _code_page(others, data)
    example = "" if encoding or not others else max(others[:20], key=len).decode(page, "replace")
    if not mixed:
        return Decoded(data.decode(page, "replace"), page, example)
    text = _WORD.sub(
        lambda word: word[0] if _is_utf8(word[0]) else word[0].decode(page, "replace").encode(), data
    )
    return Decoded(text.decode(), page, example, mixed=True)


def composed(text: str) -> str:
    """Macs may store é as two characters, which then match nothing that is typed."""
    return unicodedata.normalize("NFC", text)


def _known(encoding: str) -> str:
    try:
        b"test".decode(encoding, "replace")
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(
            msg(
                "There is no encoding '{name}'. Try utf-8, windows-1252, windows-1256 or utf-16.",
                name=encoding,
            )
        ) from None


def _strictly(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeError:
        raise InputError(
            msg(
                "{file} is not valid {encoding} text. Choose another encoding, or save it as CSV UTF-8.",
                file=name,
                encoding=encoding.upper(),
            )
        ) from None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= len(start) / 100:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeError:
        return False
    return True


def _code_page(words: list[bytes], data: bytes) -> str:
    fits = [sum(_fits(word.decode(page, "replace"), own) for word in words) for page, own in _ALPHABETS]
    best = _ALPHABETS[fits.index(max(fits))][0]
    if max(fits) >= 0.6 * len(words):
        return best
    if len(words) < 5:
        return _east_asian(data) or best

    from charset_normalizer import from_bytes

    match = from_bytes(data[:200_000].rpartition(b"\n")[0]).best()
    return match.encoding if match and not match.encoding.startswith("utf") else best


def _east_asian(data: bytes) -> str | None:
    """One character could be a Western letter and its neighbour, so there must be two together."""
    for page, common, script in _EAST_ASIAN:
        text = data.decode(common, "replace")
        if script.fullmatch(text) and re.search(r"[^\0-\x7f]{2}", text):
            return page
    return None


def _fits(word: str, alphabet: str) -> bool:
    """Whether this could be a word: the alphabet's own letters, of one script, in a usual case."""
    for part in re.split(f"[{_SIGNS}]", word):
        accented = [letter for letter in part if not letter.isascii()]
        if not accented:
            continue
        latin = sum(ord(letter) < 0x250 for letter in part)
        if (
            any(letter.lower() not in alphabet for letter in accented)
            or 0 < latin < len(part)
            or (latin and len(accented) == len(part) > 2)
            or not (part.isupper() or part[1:] == part[1:].lower())
        ):
            return False
    return True
