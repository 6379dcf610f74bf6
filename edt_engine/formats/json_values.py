"""JSON as other programs write it: a value on each line, one array, or values spread over many lines."""

import json
import math
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from edt_engine.document import Span
from edt_engine.errors import InputError
from edt_engine.formats import limits
from edt_engine.formats.source import Source
from edt_engine.wording import Message, foreign

SURROGATE = re.compile("[\ud800-\udfff]")
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_OFFSET = re.compile(r"(\d{1,9})(\.0)?")
_BETWEEN_VALUES = re.compile(r"[\s,\ufeff]*")
_LINE_SEPARATORS = {0x85: "\\u0085", 0x2028: "\\u2028", 0x2029: "\\u2029"}
_LINE_SEPARATOR = re.compile("[\x85\u2028\u2029]")


def _finite(number: str) -> float | None:
    """Data frames write NaN for a missing value."""
    return value if math.isfinite(value := float(number)) else None


_DECODER = json.JSONDecoder(parse_constant=_finite, parse_float=_finite, strict=False)


def json_values(source: Source) -> Iterator[tuple[int, Any]]:
    """Each value with the line that it starts on. An outermost array gives its items."""
    lines = ((number, line) for number, line in source.streamed_lines() if line.strip())
    # Where bad lines are skipped, the first may be one of them.
    first = list(islice(lines, 2 if source.lenient and source.suffix == ".jsonl" else 1))
    if not first:
        return
    if any(_is_whole_object(line) for _, line in first) and first[0][1].strip() != "[":
        for number, line in chain(first, lines):
            try:
                yield from _values_in(line, number, source)
            except InputError as error:
                source.skip_or_raise(error.cause, number)
    else:
        yield from _values_in(source.text, 1, source)


def dump_json(value: Any) -> str:
    """Strict JSON on one line, even for programs that end lines at U+2028."""
    try:
        text = json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    except ValueError:
        return dump_json(_DECODER.decode(json.dumps(value)))
    return _LINE_SEPARATOR.sub(lambda match: _LINE_SEPARATORS[ord(match[0])], text)


def objects_in(value: Any) -> list[dict[str, Any]]:
    """The objects in what ought to be a list of them."""
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def span_from(start: Any, end: Any) -> Span | None:
    """None unless both are offsets. Data frames and scripts also write 3 as 3.0 or "3"."""
    first, last = _OFFSET.fullmatch(str(start)), _OFFSET.fullmatch(str(end))
    return (int(first[1]), int(last[1])) if first and last else None


def _is_whole_object(line: str) -> bool:
    try:
        return line.lstrip().startswith("{") and _DECODER.raw_decode(line.lstrip()) is not None
    except (ValueError, RecursionError):
        return False


def _values_in(text: str, line: int, source: Source) -> Iterator[tuple[int, Any]]:
    position = counted_to = 0
    in_array = False
    while True:
        between = _BETWEEN_VALUES.match(text, position)
        position = between.end() if between else position
        line += text.count("\n", counted_to, position)
        counted_to = position
        if position == len(text):
            break
        if text[position] == ("]" if in_array else "["):
            in_array = not in_array
            position += 1
            continue
        value, position = _value_at(text, position, line, source)
        yield line, value
    if in_array:
        raise source.error("the JSON list is never closed. Was the file cut short?", line)


def _value_at(text: str, start: int, line: int, source: Source) -> tuple[Any, int]:
    try:
        value, end = _DECODER.raw_decode(text, start)
    except json.JSONDecodeError as error:
        # A value that was cut short is noticed only where the next one starts: name its last line.
        at = start + len(text[start : error.pos].rstrip())
        column = at - text.rfind("\n", 0, at)
        cause = Message(
            "this is not valid JSON ({problem} at column {column}). Mend the line.",
            problem=foreign(error.msg.removesuffix(" at")),
            column=column,
        )
        raise source.error(cause, line + text.count("\n", start, at)) from error
    except ValueError as error:
        raise source.error("a number here has thousands of digits. Mend the line.", line) from error
    except RecursionError:
        limits.check_nesting(limits.NESTING + 1, source.name, line)
        raise
    limits.check_nesting(_depth(value), source.name, line)
    if _ESCAPED_SURROGATE.search(text, start, end):
        mended, count = SURROGATE.subn("\ufffd", json.dumps(value, ensure_ascii=False))
        if count:
            source.repaired("half of a character (a lone surrogate) became U+FFFD.", line)
            value = json.loads(mended)
    return value, end


def _depth(value: Any) -> int:
    depth, level = 0, [value]
    while level := [item for item in level if type(item) is list or type(item) is dict]:
        depth += 1
        level = list(chain.from_iterable(item.values() if type(item) is dict else item for item in level))
    return depth
