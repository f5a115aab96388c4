"""From the bytes of a file, however an editor saved it, to source text."""

from __future__ import annotations

import codecs
import re
from typing import Final

from bjdebug.engine.syntax.source import Diagnostic, LoadError, Source, Span
from bjdebug.engine.syntax.tokens import tokens

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "UTF-32-LE"),
    (codecs.BOM_UTF32_BE, "UTF-32-BE"),
    (codecs.BOM_UTF16_LE, "UTF-16-LE"),
    (codecs.BOM_UTF16_BE, "UTF-16-BE"),
    (codecs.BOM_UTF8, "UTF-8"),
)
# The names that `:- encoding(Name)` takes. A file in one of the wide ones shows it by its bytes.
_LATIN_1: Final = frozenset({"iso_latin_1", "octet", "iso-8859-1", "latin1"})
_WINDOWS: Final = frozenset({"cp1252", "windows-1252"})
_DETECTED: Final = frozenset(
    {"utf8", "utf-8", "ascii", "text", "utf16be", "utf16le", "utf-16", "unicode_be", "unicode_le"}
)
ENCODINGS: Final = _LATIN_1 | _WINDOWS | _DETECTED
_UNDECODED: Final = r"[\udc80-\udcff]"
_DECLARATION: Final = rb"(?:\A|[\r\n])[ \t]*:-\s*encoding\(\s*'?([\w-]+)'?\s*\)\s*\."


def decode_source(name: str, data: bytes) -> tuple[Source, Diagnostic | None]:
    """The text of a file, and a warning if its encoding had to be guessed and the guess matters."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decoded(name, data[len(mark) :], encoding), None
    if wide := _unmarked_utf16(data):
        return _decoded(name, data, wide), None
    declaration = re.search(_DECLARATION, data) if b"encoding(" in data else None
    declared = declaration[1].decode().lower() if declaration else ""
    if declared in _LATIN_1:
        return _source(name, data.decode("latin-1")), None
    if declared in _WINDOWS:
        return _source(name, _windows_text(data.decode("ascii", "surrogateescape"))), None
    try:
        return _source(name, data.decode("utf-8")), None
    except UnicodeDecodeError:
        return _guessed(name, data)


def program_start(source: Source) -> int:
    """The offset just after a `#!` line."""
    return len(source.line(1)) if source.text.startswith("#!") else 0


def _unmarked_utf16(data: bytes) -> str | None:
    """Prolog text is mostly ASCII, so in UTF-16 most characters have a zero as their high byte."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "UTF-16-LE"), (even, odd, "UTF-16-BE")):
        if len(data) % 2 == 0 and high.count(0) > 4 * low.count(0) + len(high) // 8:
            return encoding
    return None


def _decoded(name: str, data: bytes, encoding: str) -> Source:
    try:
        return _source(name, data.decode(encoding))
    except UnicodeDecodeError as bad:
        offset = len(_plain_newlines(data[: bad.start].decode(encoding)))
        place = Span(_source(name, data.decode(encoding, "replace")), offset, offset + 1)
        message = f"the file starts as {encoding}, but is not valid {encoding} here"
        raise LoadError([Diagnostic("error", message, place)]) from None


def _windows_text(escaped: str) -> str:
    """Reads as Windows-1252 the bytes that `surrogateescape` has left undecoded."""
    # Windows-1252 leaves five bytes undefined; Windows itself reads them as Latin-1 does.
    table = {0xDC00 + code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(128, 256)}
    return escaped.translate(table)


def _plain_newlines(text: str) -> str:
    return re.sub(r"\r\r\n|\r\n?", "\n", text) if "\r" in text else text


def _source(name: str, text: str) -> Source:
    if "\0" in text:
        raise LoadError([Diagnostic("error", f"{name} is not Prolog text: it holds binary data")])
    if text.startswith("{\\rtf"):
        raise LoadError([Diagnostic("error", f"{name} is Rich Text (RTF); save it as plain text")])
    # Old DOS editors end a file with Ctrl-Z, and joining files leaves byte-order marks at line starts.
    return Source(name, _plain_newlines(text).rstrip("\x1a").lstrip("\ufeff").replace("\n\ufeff", "\n"))


def _guessed(name: str, data: bytes) -> tuple[Source, Diagnostic | None]:
    """A file that is not valid UTF-8: either Windows-1252, or UTF-8 with some of that pasted in."""
    text = data.decode("utf-8", "surrogateescape")
    is_mostly_utf8 = 2 * len(re.findall(_UNDECODED, text)) <= len(re.findall(r"[^\0-\x7f]", text))
    escaped = _source(name, text if is_mostly_utf8 else data.decode("ascii", "surrogateescape"))
    source = Source(name, _windows_text(escaped.text))
    # The warning points at the first guess outside comments, since only those change the program.
    undecoded = re.compile(_UNDECODED)
    for token in tokens(source.text, program_start(source)):
        if guess := undecoded.search(escaped.text, token.start, token.end):
            what = (
                "the file is UTF-8 but for some bytes, so they were"
                if is_mostly_utf8
                else "the file is not UTF-8, so it was"
            )
            message = (
                f"{what} read as Windows-1252, with `{source.text[guess.start()]}` here; "
                "if that is wrong, save it as UTF-8"
            )
            return source, Diagnostic("warning", message, Span(source, *guess.span()))
    return source, None
