"""Which code page a file is in, when it is not UTF-8.

A wind record has too few words for a statistical detector alone, which takes a Windows-1252 "Año" for a 1250 "Ańo".
So Windows-1252 stands unless it garbles words that another page spells well, and charset-normalizer then chooses among
the pages that do best. The rules and their limits are the product's own.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

WESTERN = "cp1252"  # which also reads Latin-1
# Where nothing tells two pages apart, the earlier is taken.
_OTHER_PAGES = "cp850 cp437 mac_roman cp1250 cp1251 cp1253 cp932 gbk cp949 cp950 cp866 cp1255 cp1256".split()

_BLOCKS_FOR_SAMPLE = 2  # from the first that is not UTF-8
_MOST_WORDS = 200
_LONGEST_WORD_BYTES = 200  # more is no word, and only its start is judged
_LEAST_GAIN = 0.15  # the share of words that another page must mend; a few odd symbols prove nothing

# No code page uses a byte under 64 (a digit, a space, most punctuation) as part of a character.
_TO_SPACES = bytes.maketrans(bytes(range(64)), b" " * 64)

# In a short header these may be the only evidence: 850's "Ráfaga" is 1252's "R faga", with a no-break space.
_HEADER_WORDS = re.compile(
    r"\b(?:años?|días?|mês)\b|ráfaga|máx|mín|média|(?:direc|esta|eleva|precipita)(?:ción|ção)|presión|^°[cf]\b"
    r"|prędkość|větr|směr",
    re.IGNORECASE,
)

# A word's shape has one of these for each character:
#   a A  ASCII letter           e E  other Latin letter     X  Latin capital that is at home only at a word's start
#   c C  letter of another alphabet                         h  common Chinese, Japanese or Korean character
#   (    mark that opens or ends a word                     $  symbol that never touches a letter
#   2    superscript            -    mark that may stand anywhere       space  ASCII or no-break       !  not text
_MARKS = {"-": "’‘´–—·°ºªµ×÷±…«»•®€\xad\ufeff№℃", "(": "¿¡“”™„‚‹›©§†‡‰½¼¾", "2": "¹²³", " ": "\xa0\u3000"}
_CAPITALS_IN_JOINED_WORDS = "ÁÉÍÓÚÄÖÜÅØ"  # as in VitesseÉcart
_GARBLED_SHAPES = re.compile(
    r"""
      !
    | \$[aAeEXcCh] | [aAeEXcCh]\$           # Espa¤a
    | [aAeEXcC]\(+[aeEXcC]                  # M‚rida
    | [ae]2+[ae]                            # Wroc³aw
    | [ae]X | [aAeEX]X[ae] | [ae]E(?![ae])  # QuerŽtaro, MŽrida
    | [eEX$(2][-eEX$(2]{2,}[eEX$(2]         # Ìîñêâà
    | ^[eEX]{3}$                            # Óôà
    | [aAeEX][cC] | [cC][aAeEX] | cC        # Mйrida
    | [ae]h | h[ae] | ^Ah$                  # M閞ida
    """,
    re.VERBOSE,
)
_UNIT_WITH_POWER = re.compile(r"(?<![^\W\d_])[ck]?[ms][²³]")  # as in "kWh/m²día"
# Each national standard lists its everyday characters in one run of codes.
_EVERYDAY_CODES = {
    "cp932": (b"\x88\x9f", b"\x98\x72"),
    "gbk": (b"\xb0\xa1", b"\xd7\xf9"),
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
}


def decode(text: bytes, page: str) -> str:
    """Joining files leaves two encodings inside one, so whatever is UTF-8 in a Windows-1252 file is read as that."""
    if page == WESTERN:
        return text.decode(errors="windclimate-1252")
    return text.decode(page, errors="replace")


def detect(blocks: Iterable[bytes]) -> str | None:
    """The code page of a file, from its blocks of whole lines. None if they are all UTF-8."""
    words = _sample(blocks)
    return _page_of(tuple(words)) if words else None


@lru_cache(maxsize=64)  # the files of one source share their header
def _page_of(words: tuple[bytes, ...]) -> str:
    if 2 * sum(map(_is_utf8, words)) >= len(words):  # UTF-8 that was damaged, or joined to another file
        return WESTERN
    scores = {page: _score(words, page) for page in _OTHER_PAGES}
    best_score = max(scores.values())
    if best_score - _score(words, WESTERN) < _LEAST_GAIN * len(words):
        return WESTERN
    return _likeliest(words, [page for page, score in scores.items() if score == best_score])


def _sample(blocks: Iterable[bytes]) -> list[bytes]:
    """Distinct words that are not ASCII. There are none if the file is UTF-8."""
    words: dict[bytes, None] = {}
    sampled_blocks = 0
    for block in blocks:
        if not sampled_blocks and _is_utf8(block):
            continue
        if not block.isascii():
            lines = b" ".join(line for line in block.split(b"\n") if not line.isascii())
            words |= dict.fromkeys(word for word in lines.translate(_TO_SPACES).split() if not word.isascii())
        sampled_blocks += 1
        if sampled_blocks == _BLOCKS_FOR_SAMPLE or len(words) >= _MOST_WORDS:
            break
    return [word[:_LONGEST_WORD_BYTES] for word in words][:_MOST_WORDS]


def _is_utf8(text: bytes) -> bool:
    try:
        return text.isascii() or bool(text.decode())
    except UnicodeDecodeError:
        return False


def _score(words: tuple[bytes, ...], page: str) -> int:
    """The words that a page spells as a header's, less those that it garbles."""
    texts = [decode(word, page) for word in words]
    return sum(bool(_HEADER_WORDS.search(text)) - _is_garbled(text, page) for text in texts)


def _is_garbled(word: str, page: str) -> bool:
    shape = "".join(_shape(character, page) for character in _UNIT_WITH_POWER.sub(" ", word))
    return bool(_GARBLED_SHAPES.search(shape))


@cache
def _shape(character: str, page: str) -> str:
    for shape, marks in _MARKS.items():
        if character in marks:
            return shape
    if character.isascii():
        return _letter_shape(character, "a") if character.isalpha() else " "
    name = unicodedata.name(character, "")
    if not name or name.startswith(("REPLACEMENT", "BOX", "HALFWIDTH")):
        return "!"
    if unicodedata.east_asian_width(character) in "WF":
        return "!" if name.startswith(("CJK", "HANGUL")) and not _is_everyday(character, page) else "h"
    if not character.isalpha() or character in "ƒˆˇ":
        return "$"
    if not name.startswith("LATIN"):
        return _letter_shape(character, "c")
    if character.isupper() and character not in _CAPITALS_IN_JOINED_WORDS:
        return "X"
    return _letter_shape(character, "e")


def _letter_shape(letter: str, shape: str) -> str:
    return shape.upper() if letter.isupper() else shape


def _is_everyday(character: str, page: str) -> bool:
    if page not in _EVERYDAY_CODES:  # it came from UTF-8
        return True
    first, last = _EVERYDAY_CODES[page]
    return first <= character.encode(page, "ignore") <= last


def _likeliest(words: tuple[bytes, ...], pages: list[str]) -> str:
    """The page whose reading charset-normalizer finds most like a language."""
    sample = b" ".join(words)
    if len({decode(sample, page) for page in pages}) == 1:
        return pages[0]
    from charset_normalizer import from_bytes  # here, so that most files never wait for it

    best = from_bytes(sample, cp_isolation=pages, preemptive_behaviour=False).best()
    return next((page for page in pages if best and decode(sample, page) == str(best)), pages[0])


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WESTERN, errors="replace"), error.end


codecs.register_error("windclimate-1252", _as_windows_1252)
