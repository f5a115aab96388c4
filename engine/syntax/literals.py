"""The values of number tokens and quoted tokens."""

from __future__ import annotations

import math
import re
from typing import Final

_CONTROLS: Final = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ISO_ESCAPES: Final = {**_CONTROLS, "\\": "\\", "'": "'", '"': '"', "`": "`", "\n": ""}
_SWI_ESCAPES: Final = {**_ISO_ESCAPES, "e": "\x1b", "s": " "}
_ESCAPE: Final = r"\\(?:x[0-9a-fA-F]+\\?|[0-7]+\\?|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|c\s*|\n[^\S\n]*|[\s\S])"
_BASES: Final = {"0x": 16, "0o": 8, "0b": 2}
# Python refuses to convert long digit strings; its limit cannot be set lower than this.
SAFE_DIGITS: Final = 640


class BadLiteral(Exception):
    """`start` and `end` count from the token's first character."""

    def __init__(self, cause: str, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.cause = cause
        self.message = message
        self.start = start
        self.end = end


def unquote(token: str, iso: bool) -> str:
    """The text that a quoted atom, string or back-quoted token stands for."""
    quote, body = token[0], token[1:-1]
    if iso and not body.isprintable():
        _refuse_raw_layout(body)
    if "\\" not in body:
        return body.replace(quote * 2, quote)
    return re.sub(
        f"{_ESCAPE}|{quote}{quote}",
        lambda match: quote if match[0][0] == quote else _escape_value(match[0], match.start() + 1, iso),
        body,
    )


def _refuse_raw_layout(body: str) -> None:
    for match in re.finditer(f"{_ESCAPE}|([\\x00-\\x1f])", body):
        if match[1]:
            message = "in standard Prolog a newline or tab in quotes is written as an escape, such as \\n"
            raise BadLiteral("illegal_character", message, match.start() + 1, match.end() + 1)


def _escape_value(escape: str, start: int, iso: bool) -> str:
    letter, end = escape[1], start + len(escape)
    named = _ISO_ESCAPES if iso else _SWI_ESCAPES
    if letter in named:
        # SWI-Prolog also drops the indentation of a continued line.
        return named[letter] + (escape[2:] if iso else "")
    if letter == "c" and not iso:
        return ""
    if letter in "01234567":
        code = int(escape[1:].rstrip("\\"), 8)
    elif len(escape) > 2 and letter in ("x" if iso else "xuU"):
        code = int(escape[2:].rstrip("\\"), 16)
    else:
        message = f"unknown escape `{escape[:2]}`; a backslash itself is written `\\\\`"
        raise BadLiteral("undefined_char_escape", message, start, start + 2)
    if iso and escape[-1] != "\\":
        message = "in standard Prolog a numeric escape ends with a backslash"
        raise BadLiteral("undefined_char_escape", message, start, end)
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise BadLiteral("illegal_character_code", "no character has this code", start, end)
    return chr(code)


def number_value(kind: str, token: str, iso: bool) -> int | float:
    if kind == "CHARACTER":
        return _character_code(token, iso)
    if iso and not _is_standard(kind, token):
        raise _bad_number(token, "standard Prolog has no numbers of this form")
    if kind == "FLOAT":
        return _float_value(token)
    if kind != "BASED":
        return parse_digits("".join(token.replace("_", "").split()), 10)
    if token[:2] in _BASES:
        return parse_digits(token[2:].replace("_", ""), _BASES[token[:2]])
    base, digits = token.split("'")
    if not 2 <= int(base) <= 36:
        raise _bad_number(token, "a base must be between 2 and 36")
    if any(int(digit, 36) >= int(base) for digit in set(digits)):
        raise _bad_number(token, f"these are not all digits of base {base}")
    return parse_digits(digits, int(base))


def _is_standard(kind: str, token: str) -> bool:
    if kind == "FLOAT":
        return "." in token and token[-1].isdigit()
    return token.isalnum() and "'" not in token


def _bad_number(token: str, message: str) -> BadLiteral:
    return BadLiteral("illegal_number", message, 0, len(token))


def _float_value(token: str) -> float:
    if token == "1.0Inf":
        return math.inf
    if token.endswith("NaN") and token.startswith("1."):
        return math.nan
    if not token[-1].isdigit():
        raise _bad_number(token, "the special floats are written 1.0Inf and 1.5NaN")
    value = float(token)
    if value == math.inf:
        raise _bad_number(token, "this number is too large for a float")
    return value


def _character_code(token: str, iso: bool) -> int:
    body = token[2:]
    if body[0] == "\\":
        character = _escape_value(body, 2, iso)
    elif iso and (body == "'" or body < " "):
        character = ""
    else:
        character = body[0]
    if not character:
        raise _bad_number(token, "`0'` needs one character after it; a quote is written 0'''")
    return ord(character)


def parse_digits(digits: str, base: int) -> int:
    """Like `int`, at any length. Halving keeps the recursion shallow."""
    if len(digits) <= SAFE_DIGITS:
        return int(digits, base)
    half = len(digits) // 2
    scale: int = base**half
    return parse_digits(digits[:-half], base) * scale + parse_digits(digits[-half:], base)
