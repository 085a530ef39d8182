"""Reads raw text in a code page that the user names, such as Windows-1251 or Shift-JIS.

The second byte of a double-byte character may be a backslash or another ASCII character that means something
in STEP. Such bytes are masked while the file is open, and unmasked to decode or save it. Recoding the file as
UTF-8 would not do: some code pages have two codes for one character, and saving must keep the one written.
"""

import codecs
import re
from functools import cache

from wallwright.errors import WallwrightError

WIDE = "utf-16", "utf-32"

_EXAMPLES = "Name a code page such as cp1251, cp1250, gbk, cp932, big5 or cp949."
# This is all of ASCII, and the sequences with which some codecs spell other characters in it.
_ASCII = bytes(range(128)).replace(b"\\", rb"\u0041") + b".xn--e1a.\x1b$)C\x0e!!\x0f\x1b$B!!"
# A masked byte is 0xFF and then the byte with its high bit set. 0xFF itself is masked as though it were 0.
_MASKED = re.compile(rb"\xff([\x80-\xfe])")


def encoding_named(name: object) -> str:
    """Return Python's own name for an encoding. Raises WallwrightError if no IFC file can be in it."""
    if not isinstance(name, str):
        raise WallwrightError(f"{name!r} is not the name of an encoding. {_EXAMPLES}")
    try:
        encoding = codecs.lookup(name).name
    except (LookupError, ValueError):
        raise WallwrightError(f"{name!r} is not a known encoding. {_EXAMPLES}") from None
    if not encoding.startswith(WIDE) and decoded(_ASCII, encoding) != _ASCII.decode():
        raise WallwrightError(f"{name!r} is not an encoding that extends ASCII, as IFC needs. {_EXAMPLES}")
    return encoding


def decoded(raw: bytes, encoding: str) -> str | None:
    """Return the text that the bytes spell in an encoding, or None if they are not valid in it."""
    try:
        return raw.decode(encoding)
    except (LookupError, ValueError):
        return None


@cache
def _double_byte(encoding: str) -> re.Pattern[bytes] | None:
    """Return a pattern for a double-byte character or 0xFF, or None if no second byte is ever in ASCII."""
    firsts = bytes(byte for byte in range(0x80, 0xFF) if not decoded(bytes([byte]), encoding))
    if not any(decoded(bytes([first]) + b"A", encoding) for first in firsts):
        return None
    # A line may break within a character. The four bytes of a GB 18030 character match as two pairs.
    return re.compile(rb"([%b][\r\n]*+)([0-~\x80-\xfe])|\xff" % firsts)


def needs_masking(encoding: str) -> bool:
    return _double_byte(encoding) is not None


def masked(text: bytes, encoding: str) -> bytes:
    """Return the text in a form in which every ASCII byte is an ASCII character."""

    def mask(found: re.Match[bytes]) -> bytes:
        first, second = found.groups()
        if not first:
            return b"\xff\x80"
        return b"%b\xff%c" % (first, second[0] | 0x80) if second.isascii() else found[0]

    pattern = _double_byte(encoding)
    return pattern.sub(mask, text) if pattern else text


def unmasked(text: bytes, encoding: str) -> bytes:
    """Return the bytes from which `masked` made this text."""
    if not needs_masking(encoding):
        return text
    return _MASKED.sub(lambda found: bytes([found[1][0] & 0x7F or 0xFF]), text)
