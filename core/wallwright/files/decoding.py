"""Reads the strings of a file in its encoding, and tells the user where that is in doubt."""

import re

import numpy as np

from wallwright.errors import WallwrightError
from wallwright.files import strings
from wallwright.files.code_pages import decoded, unmasked
from wallwright.files.garbling import escaped_text, garbling, raw_text
from wallwright.files.source import Source

_BEYOND_ASCII = re.compile(rb"[\x80-\xff]++")
_RAW_OR_BYTE_ESCAPE = re.compile(b"%b|%b" % (strings.RAW.pattern, strings.BYTE_ESCAPE.pattern))


class Decoder:
    """A Decoder reads the strings of a flat text from `start` on, and adds its doubts to `notices`."""

    def __init__(self, source: Source, text: bytes, start: int, notices: dict[str, None]) -> None:
        self._source, self._start, self._notices = source, start, notices
        self._is_ascii = np.frombuffer(text, np.uint8, offset=start).max() < 0x80
        self._byte_escapes = escaped_text(text, start)
        self._is_bytewise = bool(source.code_page and garbling(self._byte_escapes))

    @property
    def undecoded(self) -> re.Pattern[bytes] | None:
        """Give the pattern of what the parser would misread, or None if the text has nothing of the kind."""
        return _RAW_OR_BYTE_ESCAPE if self._is_bytewise else None if self._is_ascii else strings.RAW

    def decode(self, literal: bytes) -> str:
        note, code_page = self._notices.setdefault, self._source.code_page
        if code_page and self._is_bytewise:
            return strings.decode_bytewise(literal, note, code_page)
        return strings.decode(literal, note, code_page)

    def check(self, text: bytes) -> None:
        """Note if the text seems to be in another encoding. Refuse it if it cannot be in the one named."""
        if self._source.code_page:
            self._check_code_page(text, self._source.code_page)
        else:
            self._check_guess(text)

    def _check_guess(self, text: bytes) -> None:
        """Note if the text, for which no code page was named, seems to be in one."""
        raw = b"" if self._is_ascii else raw_text(text, self._start)
        if advice := garbling(raw) or garbling(self._byte_escapes):
            self._notices.pop(strings.NOT_UTF8, None)
            self._notices.setdefault(advice)

    def _check_code_page(self, text: bytes, code_page: str) -> None:
        """Refuse raw text that is not in the code page named, and note if it seems to be in another."""
        if self._is_bytewise:
            if decoded(self._byte_escapes, code_page) is None:
                cause = "some of its escaped bytes are no characters there"
                raise WallwrightError(f"is not in the encoding {code_page}: {cause}; name another encoding")
            self._notices.setdefault(f"Escapes of single bytes were read as {code_page}, not as Latin-1.")
        if self._is_ascii:
            return
        is_utf8 = decoded(unmasked(text[self._start :], code_page), "utf-8") is not None
        for found in _BEYOND_ASCII.finditer(text, self._start):
            try:
                unmasked(found[0], code_page).decode(code_page)
            except UnicodeDecodeError as error:
                line, byte = self._source.line_number(found.start()), error.object[error.start]
                cause = f"is not in the encoding {code_page}: line {line} has the byte 0x{byte:02X}"
                advice = "it seems to be utf-8" if is_utf8 else "name another encoding"
                raise WallwrightError(f"{cause}, which starts no character there; {advice}") from None
        if is_utf8 and not code_page.startswith("utf-8"):
            self._notices.setdefault(
                f"The text was read as {code_page}, but is also valid UTF-8. "
                "If names are garbled, give --encoding utf-8."
            )
