"""Decodes strings as real STEP files write them, and encodes them as the standard asks."""

import re
from collections.abc import Callable

from wallwright.files.code_pages import decoded, unmasked

NOT_UTF8 = "Text that is neither escaped nor UTF-8 was read as Windows-1252."
RAW_BACKSLASH = "A backslash that starts no escape was read as a backslash."
RAW_APOSTROPHE = "An apostrophe that is not doubled was read as part of its text."

# This matches from a string's first byte beyond ASCII to its next apostrophe.
RAW = re.compile(rb"[\x80-\xff][^']*+")
# This does the same from a string's first escape of a single byte.
BYTE_ESCAPE = re.compile(rb"\\(?:S\\.|X\\)(?:\\\\|\\S\\.|[^'])*+")

_OTHER_THAN_BYTES = re.compile(rb"\\(?:X[24]|P[A-I])\\|[\x80-\xff]")
_ESCAPE = re.compile(
    r"""'' | \\\\ | \\N\\
    | \\S\\(?P<upper>''|[ -~])
    | \\P(?P<page>[A-I])\\
    | \\X\\(?P<byte>[0-9A-Fa-f]{2})
    | \\X2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)\\X0\\
    | \\X4\\(?P<utf32>(?:[0-9A-Fa-f]{8})*)\\X0\\
    | (?P<raw>['\\])""",
    re.VERBOSE,
)
_UNPRINTABLE = re.compile("([^ -~\U00010000-\U0010ffff]+)|[\U00010000-\U0010ffff]+")


def decode(literal: bytes, note: Callable[[str], object], encoding: str | None = None) -> str:
    """Return the text of a quoted string. `note` is called with a message for each guess made."""
    page = 1

    def unescape(escape: re.Match[str]) -> str:
        nonlocal page
        kind = escape.lastgroup
        found = escape[kind or 0]
        match kind:
            case "upper":
                return bytes([ord(found[0]) + 128]).decode(f"iso8859-{page}", "replace")
            case "page":
                page = ord(found) - ord("A") + 1
                return ""
            case "byte":
                return chr(int(found, 16))
            case "utf16" | "utf32":
                return bytes.fromhex(found).decode(f"utf-{kind[3:]}-be", "replace")
            case "raw":
                note(RAW_APOSTROPHE if found == "'" else RAW_BACKSLASH)
                return found
        return "" if found == "\\N\\" else found[0]

    return _ESCAPE.sub(unescape, _characters(literal[1:-1], note, encoding))


def _characters(raw: bytes, note: Callable[[str], object], encoding: str | None) -> str:
    if encoding:
        return unmasked(raw, encoding).decode(encoding, "replace")
    try:
        return raw.decode()
    except UnicodeError:
        note(NOT_UTF8)
        return raw.decode("cp1252", "replace")


def escaped_bytes(literal: bytes) -> bytes | None:
    """Return the bytes that a quoted string spells one by one, or None if it has other characters."""
    return None if _OTHER_THAN_BYTES.search(literal) else decode(literal, str).encode("latin-1", "replace")


def decode_bytewise(literal: bytes, note: Callable[[str], object], encoding: str) -> str:
    """Return the text of a quoted string, in a file whose escapes of single bytes are in its code page.

    The standard has them in Latin-1, but older exporters escape each byte of Shift-JIS and the like.
    """
    raw = escaped_bytes(literal)
    return (raw and decoded(raw, encoding)) or decode(literal, note, encoding)


def encode(text: str) -> bytes:
    """Return the text as a quoted string in printable ASCII."""

    def escape(run: re.Match[str]) -> str:
        width, codec = (2, "utf-16-be") if run[1] else (4, "utf-32-be")
        return f"\\X{width}\\{run[0].encode(codec, 'replace').hex().upper()}\\X0\\"

    doubled = text.replace("\\", "\\\\").replace("'", "''")
    return f"'{_UNPRINTABLE.sub(escape, doubled)}'".encode()
