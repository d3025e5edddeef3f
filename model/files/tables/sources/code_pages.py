"""Guesses the code page of a short text, where statistics have too little to go on.

Each reading is charged for the letters that no language of its code page would put where they stand, and
credited for the words that it turns into known headings or towns.
"""

import math
import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from model.files.tables.vocabulary.headings import heading_fields
from model.files.tables.vocabulary.lexicon import words

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese (simplified)",
    "cp950": "Chinese (traditional)",
    "cp949": "Korean",
}
# A language's letters beyond a to z, and where they usually stand in a word.
_GERMAN = "äöüßé", "[äöüé]|(?<=.)ß"
_WESTERN = (
    _GERMAN,
    ("àâçéèêëîïôùûüÿœ", "[éô]|à$|^à|â(?=[tlncgmp])|ç(?=[aou])|è(?=[^aeiouj][a-zé]|s$)|ê(?=[tmnlcvqp])"
     "|(?<=[aeiou])[ëïÿ]|î(?=[tnlmc])|(?<=o)[ùû]|œ(?=[ui])"),
    ("áéíóúñüàèòïç", "[áéíóú]|(?<=[aeiouáéíóú])ñ(?=[aeiouáéíóú])|(?<=g)ü|(?<=[^aeou])[àò]|ç$|ç(?=[aou])"),
    ("áéíóúãõâêôçà", "[áéíóúô]|ã(?=[oes]|$)|õ(?=e)|[âê](?=[nm]|s?$)|ç(?=[aouãõ])"),
    ("àèéìòù", "(?<=[^aeou])[àèéìòù]$"),
    ("æøåäöé", "[åäöé]|[æø](?![aeiou])"),
    ("áéíóúýþðæö", "[áéíóúæö]|^þ|(?<=[aeiouáéíóúæö])ð(?=[au]r|[aiu]$)|(?<=r)ð"),
)  # fmt: skip
_LANGUAGES = {
    "cp1252": _WESTERN,
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1250": (
        _GERMAN,
        ("áčďéěíňóřšťúůýžäľĺôŕ", "[áčďéíňóřšťúžľô]|(?<=[bdfmnptv])ě|(?<=[^aeiou])ů"
         "|ý(?=$|[cmnšřtsž])"),
        ("ąćęłńóśźż", "[ćłóśźż]|(?<=[^aeou])[ąę]|(?<=.)ń(?![aeiou])"),
        ("áéíóöőúüű", "[áéíóöőúüű]"),
        ("ăâîşţ", "[ăş]|ţ(?=[iaeă])|^î|(?<=.)â"),
        ("čćđšž", "[čćšž]|^đ|đ(?=[aeiou])"),
    ),
    "cp1254": (
        ("çğıöşüİâ", "[çöşü]|(?<=[kgl])â|^İ|İ(?=[^aeiou])|(?<=[aeıioöuüİ])ğ|(?<![eioöuü][^aeıioöuü])ı"),
    ),
    "cp1257": (
        ("ąčęėįšųūž", "[čšūž]|(?<=[^aeiou])ė|[ąęųį]$|^[ąį]"),
        ("āčēģīķļņšūž", "[āčēīšūž]|[ģķ](?=[eiēī])|[ļņ](?=[aāiu])"),
        ("äöüõšž", "[äöüõšž]"),
    ),
}  # fmt: skip
_SIGNS = "€£¥°ºª²³±×·§©®«»“”„‘’–—…\xa0"
_UNUSUAL, _FOREIGN = 2, 6  # the charge for a letter
_RARER_PAGE, _KNOWN_WORD = 1.5, 4
_MOST_WORDS = 60
# Where a page keeps its everyday characters: their first bytes, their least second byte, and their number.
_EVERYDAY = {
    "cp932": ({*range(0x81, 0x84), *range(0x88, 0x99)}, 0x40, 3300),
    "gb18030": ({0xA1, 0xA3, *range(0xB0, 0xD8)}, 0xA1, 3900),
    "cp950": ({0xA1, *range(0xA4, 0xC7)}, 0x40, 5500),
    "cp949": ({0xA1, 0xA2, *range(0xB0, 0xC9)}, 0xA1, 2500),
}
_RARE_CHARACTER = 20


def guess_code_page(contents: Sequence[bytes]) -> tuple[str, str]:
    """The likeliest code page, and a word in which a wrong guess would show."""
    lines = [line for data in contents for line in data[:2_000_000].splitlines() if not line.isascii()]
    sample = b"\n".join(line[:2000] for line in lines[:200])
    headed = {page: _known_headings(contents, page) for page in CODE_PAGES}
    raw = list(dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", sample)))[:_MOST_WORDS]
    readings = {page: [word.decode(page, "replace") for word in raw] for page in _LANGUAGES}
    charges = {
        page: sum(_charge(word, page) for word in found)
        + _RARER_PAGE * (page != "cp1252")
        - _KNOWN_WORD * headed[page]
        for page, found in readings.items()
    }
    page = _by_towns(readings, charges)
    if charges[page] > _UNUSUAL * sum(byte > 127 for word in raw for byte in word):
        known = headed if any(headed.values()) else _towns_in_other_scripts(sample)
        page = max(known, key=known.__getitem__) if any(known.values()) else _by_statistics(sample)
    word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", sample.decode(page, "replace"))
    return page, word[0] if word else ""


def _known_headings(contents: Sequence[bytes], page: str) -> int:
    tops = (line.decode(page, "replace") for data in contents for line in data[:2000].splitlines()[:3])
    cells = {cell.strip('" ') for line in tops for cell in re.split(r"[,;\t|]", line)[:20]}
    # A sign in place of a letter is passed over as punctuation, and would let a wrong reading through.
    lettered = (
        cell for cell in cells if any(c.isalpha() and not c.isascii() for c in cell) and "\ufffd" not in cell
    )
    return sum(bool(heading_fields(cell)) for cell in lettered if len(words(cell).encode()) > 3)


def _charge(word: str, page: str) -> float:
    inner = word.strip(_SIGNS)
    signs = _FOREIGN * bool(re.search(r"^[£¥][^\W\d]|[a-z]{2}[£¥³±·§]$", word))
    inner = inner.replace("’", "").replace("–", "").replace("\xa0", "")
    is_other_script = (len(inner) > 2 or len(word) > 3) and re.fullmatch("[^A-Za-z]+", inner)
    if is_other_script:
        return _FOREIGN * len(word)
    mixed_case = sum(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(inner))
    mixed_case += bool(re.match(r"[A-Z][^\0-\x7f][a-z]", inner)) and inner[1].isupper()
    small = "".join(c if c == "İ" else c.lower() for c in inner)
    return signs + _FOREIGN * mixed_case + min(_charge_in(small, *language) for language in _LANGUAGES[page])


def _charge_in(word: str, letters: str, usual: str) -> int:
    return sum(
        _FOREIGN if c not in letters else 0 if _compiled(usual).match(word, k) else _UNUSUAL
        for k, c in enumerate(word)
        if not c.isascii()
    )


@cache
def _compiled(usual: str) -> re.Pattern[str]:
    return re.compile(usual)


def _by_towns(readings: dict[str, list[str]], charges: dict[str, float]) -> str:
    """Of the readings that are about as good as the best, the one that spells most towns rightly."""
    close = [page for page in charges if charges[page] < min(charges.values()) + _KNOWN_WORD]
    disputed = [
        k
        for k, spellings in enumerate(zip(*map(readings.__getitem__, close), strict=True))
        if len(set(spellings)) > 1
    ]
    towns = {page: sum(_begins_a_town(readings[page][k]) for k in disputed[:10]) for page in close}
    return min(close, key=lambda page: charges[page] - _KNOWN_WORD * towns[page])


def _begins_a_town(word: str) -> bool:
    from model.places import complete  # slow to load

    return len(word) > 3 and any(word.title() in re.split(r"[ -]", place.town) for place in complete(word))


def _towns_in_other_scripts(sample: bytes) -> dict[str, int]:
    """For each page that is not Latin, how many words it turns into towns. A few in many are chance."""
    from model.places.gazetteer.spelling import key_of
    from model.places.gazetteer.towns import names  # slow to load

    def count(page: str) -> int:
        found = re.findall(r"[^\W\0-\x7f]{2,}", sample.decode(page, "replace"))[:_MOST_WORDS]
        towns = sum(not key.isascii() and bool(names().called(key)) for key in map(key_of, found))
        return towns if 2 * towns > len(sample.splitlines()[:_MOST_WORDS]) else 0

    return {page: count(page) for page in CODE_PAGES if page not in _LANGUAGES}


def _by_statistics(sample: bytes) -> str:
    from charset_normalizer import from_bytes  # slow to import

    text = b" ".join(re.findall(rb"[^\s,;]*[\x80-\xff][^\s,;]*", sample))
    best = from_bytes(text, cp_isolation=list(CODE_PAGES)).best()
    if best is not None and best.encoding in _EVERYDAY:
        return min(_EVERYDAY, key=lambda page: _surprise(text, page))
    return "cp1252" if best is None else best.encoding


def _surprise(text: bytes, page: str) -> float:
    """In bits. Almost any bytes are Chinese, Japanese or Korean, but seldom everyday characters."""
    leads, least_trail, count = _EVERYDAY[page]
    codes = (c.encode(page, "replace") for c in text.decode(page, "replace") if not c.isascii())
    return sum(
        math.log2(count)
        if len(code) == 2 and code[0] in leads and code[1] >= least_trail
        else _RARE_CHARACTER
        for code in codes
    ) + _RARE_CHARACTER * text.decode(page, "replace").count("\ufffd")
