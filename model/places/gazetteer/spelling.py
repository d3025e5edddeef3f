"""Reduces a name to a key that its usual spellings share. The packed data holds these keys."""

import re
import unicodedata

_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h", "ə": "a"}
    | dict.fromkeys("’‘ʻʼʿ")
)
_ACCENTS = re.compile("[\u0300-\u036f\u00ad\u200b-\u200f\ufeff]")  # and invisible characters
_WORD = re.compile(r"(?:[^\W_]|[\u0900-\u0e7f\u3099\u309a])+")  # with the vowel signs of Asian scripts
_ONE_FORM = {
    "saint": "st",
    "sankt": "st",
    "sint": "st",
    "sainte": "ste",
    "ft": "fort",
    "mt": "mount",
    "hts": "heights",
    "sta": "santa",
    "sto": "santo",
    "cd": "ciudad",
}
_KINDS_OF_REGION = frozenset(
    """autonomous canton city co comunidad county de del departement department di district do du estado fu
    governorate kanton ken kray krai lan metropolitan oblast of prefecture province provincia provincie
    region regione republic sheng shi state the voivodeship wojewodztwo""".split()  # noqa: SIM905
)


def words_of(text: str) -> list[str]:
    """In small letters, without accents or punctuation, and with one form for "Saint" and "St."."""
    text = text.casefold()
    if text.isascii() and text.isalnum():  # most are, and this is the inner loop of placing a table
        return [_ONE_FORM.get(text, text)]
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).lower().translate(_PLAIN_LETTERS)
    text = text.replace("'", "").replace("`", "").replace("&", " and ")
    return [_ONE_FORM.get(word, word) for word in _WORD.findall(text)]


def key_of(text: str) -> str:
    return "".join(words_of(text))


def region_key(words: list[str]) -> str:
    """The key without words that tell the kind of region: "Co. Cork" is "Cork"."""
    return "".join([word for word in words if word not in _KINDS_OF_REGION] or words)


def plain_keys(names: bytes) -> bytes:
    """The keys of many names at once. Most come out right, so the data need hold only the others."""
    return names.lower().translate(None, b" -'.,()/")
