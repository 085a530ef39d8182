"""Tells when a file's text seems to be read in the wrong encoding, and which one is likely."""

import re

from wallwright.files.code_pages import decoded
from wallwright.files.strings import BYTE_ESCAPE, RAW, escaped_bytes

_WORD = re.compile(r"[^\W\d_]+")
_ACCENTED = "À-ÖØ-öø-ÿŠšŒœŽžŸ"
_SYMBOLS = "¡-¬®-´¶-¿×÷•€"  # noqa: RUF001
# These hardly occur in Western text, and often in other text that is read as Windows-1252.
_ODD = re.compile(
    rf"""[\ufffdƒ†‡ˆ˜¤¦¨¬¯¸]
    | ìì  # Cyrillic millimetres
    | [A-Za-z][£¥³¹¼¾¿][a-z]
    | [{_ACCENTED}](?![®´°²³])[{_SYMBOLS}] | (?![¡¿«´°])[{_SYMBOLS}][{_ACCENTED}]
    | (?![«»°±²³·×])[{_SYMBOLS}](?![«»°±²³·×•])[{_SYMBOLS}\\]""",  # noqa: RUF001
    re.VERBOSE,
)
# A Western word takes its accented letters from one of these alphabets.
_ALPHABETS = [
    frozenset(letters)
    for letters in (
        "äöüßé",  # German
        "àâæçéèêëîïôœùûüÿ",  # French
        "áéíñóúü",  # Spanish
        "àáâãçéêíóôõú",  # Portuguese
        "àçèéíìïòóùúü",  # Italian and Catalan
        "áéèëíïóöúü",  # Dutch
        "åæøäöüé",  # Danish, Norwegian and Swedish
        "äöõüšž",  # Finnish and Estonian
        "áæðéíóöøúýþ",  # Icelandic and Faroese
    )
]
_LETTERS = re.compile(f"[{_ACCENTED}]")
# Many double-byte characters are by chance valid UTF-8 for a phonetic letter, as GBK's for "wall" is.
_PHONETIC = re.compile("[\u01c0-\u0217\u021c-\u0258\u025c-\u02af]")
# Statistics cannot tell code pages apart in a few short names, but the words of building can.
_CYRILLIC = "стен стін бетон кирпич цегл этаж поверх утеплит штукатур"
_BUILDING_WORDS = {
    "cp1250": "ścian cegł wełn piętro żelbet płyt stěn příčk podlaží födém hőszig",
    "cp1251": _CYRILLIC,
    "cp866": _CYRILLIC,
    "koi8-r": _CYRILLIC,
    "cp1253": "τοίχ τοιχ σκυρόδ τούβλ",
    "cp1254": "tuğla dış sıva yalıtım alçı",  # noqa: RUF001
    "gbk": "混凝土 外墙 内墙 基本墙 砖墙 砌块 石膏 保温 标高 楼层",
    "big5": "混凝土 外牆 內牆 基本牆 磚牆 石膏 樓層",
    "cp932": "コンクリート ボード 外壁 内壁 標準壁 石膏 断熱 間仕切",
    "cp949": "콘크리트 벽돌 외벽 내벽 석고 단열",
}


def raw_text(text: bytes, start: int = 0) -> bytes:
    """Return the raw strings from `start` on that are not UTF-8, one to a line."""
    return b"\n".join(each for each in _strings(RAW, text, start) if not _is_utf8(each))


def escaped_text(text: bytes, start: int) -> bytes:
    """Return the bytes of the strings from `start` on that escape single bytes, one string to a line."""
    # Nearly every file has none, and these searches are much quicker than a pattern.
    first = text.find(b"\\", start)
    if first < 0 or (text.find(b"\\S\\", first) < 0 and text.find(b"\\X\\", first) < 0):
        return b""
    spelled = (escaped_bytes(b"'%b'" % each) for each in _strings(BYTE_ESCAPE, text, start))
    return b"\n".join(filter(None, spelled))


def garbling(raw: bytes) -> str | None:
    """Return advice on naming the encoding, or None if the bytes look like Western text."""
    likely = [encoding for encoding in _BUILDING_WORDS if _speaks_of_building(raw, encoding)]
    if not likely and _is_western(raw.decode("cp1252", "replace")):
        return None
    choice = f"probably {likely[0]}" if len(likely) == 1 else "such as cp1251, cp1250, gbk, cp932 or big5"
    return (
        "Some text does not look like UTF-8 or Windows-1252, so names may be garbled. "
        f"Name the file's code page, {choice}, with --encoding or the key encoding in wallwright.toml."
    )


def _strings(pattern: re.Pattern[bytes], text: bytes, start: int) -> set[bytes]:
    """Return the stretches between apostrophes in which the pattern matches."""
    return {
        text[max(text.rfind(b"'", start, found.start()) + 1, start) : found.end()]
        for found in pattern.finditer(text, start)
    }


def _is_utf8(raw: bytes) -> bool:
    text = decoded(raw, "utf-8")
    return text is not None and not _PHONETIC.search(text)


def _is_western(text: str) -> bool:
    accents = {frozenset(_LETTERS.findall(word)) for word in _WORD.findall(text.lower())}
    return not _ODD.search(text) and all(any(each <= known for known in _ALPHABETS) for each in accents)


def _speaks_of_building(raw: bytes, encoding: str) -> bool:
    text = (decoded(raw, encoding) or "").lower()
    return any(word in text for word in _BUILDING_WORDS[encoding].split())
