"""The saved roster (.mpsp): JSON that a person can read, with a line for each row of a grid."""

import datetime as dt
import json
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from mpsp_gui import __version__
from mpsp_gui.files.atomic import not_written, write_atomically
from mpsp_gui.files.kinds import kind_of, reading
from mpsp_gui.files.limits import MOST_BYTES, MOST_DEPTH, check_size, too_large
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Duty, Model, Physician, Roster, Row
from mpsp_gui.roster.timetable import WEEKDAYS, Day, Shift, Timetable
from mpsp_gui.roster.validate import validate

VERSION = 1
"""Raised whenever an older program would lose or misread part of a new file."""

_T = TypeVar("_T")
_KINDS = {str: "text", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}
_MOST_PROBLEMS = 20
_PIECE = 1 << 20


def save_roster(roster: Roster, path: Path) -> None:
    """Nothing is written that could not be opened again."""
    check_size(path.name, len(roster.physicians), len(roster.timetable.weeks))
    # A lone surrogate, which only a faulty clipboard gives, becomes JSON's own escape for it.
    data = dumps(roster).encode(errors="backslashreplace")
    if len(data) > MOST_BYTES:
        raise not_written(path, too_large(len(data)).rstrip("."))
    write_atomically(path, data)


def load_roster(path: Path) -> Roster:
    with reading(path):
        kind_of(path)
        with path.open("rb") as file:
            encoding = json.detect_encoding(file.read(4))
        try:
            with path.open(encoding=encoding) as source:
                size = _survey(iter(lambda: source.read(_PIECE), ""))
            check_size(path.name, *size)
            text = path.read_text(encoding)
        except UnicodeDecodeError as error:
            raise UserError(
                "it is damaged, or was saved by another program in an encoding other than UTF-8."
            ) from error
    return loads(text, path.name)


def dumps(roster: Roster) -> str:
    timetable = roster.timetable
    document = {
        "format": "mpsp",
        "version": VERSION,
        "written_by": __version__,
        "title": roster.title,
        "model": roster.model.value,
        "fair": roster.fair,
        "time_zone": roster.time_zone,
        "days": [
            day.key if day.date or not day.week else f"{day.key} {day.week + 1}" for day in timetable.days
        ],
        "shifts": [
            {"name": each.name, "start": each.start and str(each.start), "end": each.end and str(each.end)}
            for each in timetable.shifts
        ],
        "duties": [vars(duty) for duty in roster.duties],
        "capacity": dict(roster.capacity),
        "cover": dict(roster.cover),
        "physicians": [_physician_fields(physician) for physician in roster.physicians],
    }
    return _laid_out(document, "") + "\n"


def _physician_fields(physician: Physician) -> dict[str, object]:
    fields = {
        "name": physician.name,
        "ideal": physician.ideal,
        "schedule": physician.schedule if any(physician.schedule) else None,
        "pins": physician.pins if any(physician.pins) else None,
        "workload": dict(physician.workload) or None,
        "previous": physician.previous,
    }
    return {key: value for key, value in fields.items() if value is not None}


def _laid_out(value: object, indent: str) -> str:
    """What holds only plain values takes one line."""
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(each, dict | list | tuple) for each in value.values()):
        lines = (f"{inner}{_laid_out(key, '')}: {_laid_out(each, inner)}" for key, each in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(each, inner) for each in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)


def loads(text: str, file_name: str = "The file") -> Roster:
    try:
        roster = _roster(_document(text.lstrip("\ufeff")))
        validate(roster)
    except UserError as error:
        causes = error.problems[:_MOST_PROBLEMS]
        raise UserError(*(f"{file_name} cannot be opened: {cause}" for cause in causes)) from error
    check_size(file_name, len(roster.physicians), len(roster.timetable.weeks))
    return roster


def _survey(pieces: Iterator[str]) -> tuple[int, int]:
    """The physicians and weeks of a file that is whole and not too new, found without holding all of it."""
    head = last = next(pieces, "").lstrip("\ufeff").strip()
    if not head.startswith("{"):
        raise UserError("it is not a saved roster.")
    if version := re.match(r'{\s*"format"\s*:\s*"mpsp"\s*,\s*"version"\s*:\s*(\d{1,9})\s*,', head):
        _check_version(int(version[1]))
    physicians = 0
    for piece in chain([head], pieces):
        physicians += len(re.findall(r'"ideal"\s*:\s*\[\s*["n]', piece))
        last = piece.rstrip() or last
    if not last.endswith("}"):
        raise UserError("it is damaged or was cut off: its end is missing. Try another copy of it.")
    days = re.search(r'"days"\s*:\s*\[([^\]]*)', head)
    return physicians, len({_day(text).week for text in re.findall(r'"([^"]*)"', days[1] if days else "")})


def _check_version(version: int) -> None:
    if version > VERSION:
        raise UserError(
            f"it was saved by a newer version of this program, in format version {version}. "
            f"This one ({__version__}) reads up to format version {VERSION}: update the program."
        )


def _document(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError as error:
        raise UserError(f"its content is nested more than {MOST_DEPTH} levels deep.") from error
    except ValueError as error:
        place = (
            f" at line {error.lineno}, column {error.colno}"
            if isinstance(error, json.JSONDecodeError)
            else ""
        )
        raise UserError(f"it is damaged or was cut off{place}. Try another copy of it.") from error
    if not isinstance(document, dict) or document.get("format") != "mpsp":
        raise UserError("it is not a saved roster.")
    _check_version(_field(document, "version", int))
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise UserError(f"it is damaged: “{key}” stands twice in one place.")
        fields[key] = value
    return fields


def _typed(value: object, kind: type[_T], place: str) -> _T:
    if not isinstance(value, kind) or (kind is int and isinstance(value, bool)):
        raise UserError(f"it is damaged: {place} must be {_KINDS[kind]}.")
    return value


def _field(fields: dict[str, Any], key: str, kind: type[_T], default: _T | None = None) -> _T:
    value = fields.get(key)
    owner = fields.get("code", fields.get("name"))
    place = f"“{key}” of {owner}" if isinstance(owner, str) else f"“{key}”"
    return _typed(default if value is None else value, kind, place)


def _items(fields: dict[str, Any], key: str, kind: type[_T]) -> list[_T]:
    return [_typed(each, kind, f"each entry of “{key}”") for each in _field(fields, key, list)]


def _only(fields: dict[str, Any], *keys: str) -> None:
    """A key that is not known is a damaged one, whose content would be lost unnoticed."""
    if unknown := sorted(fields.keys() - set(keys)):
        raise UserError(f"it is damaged: “{unknown[0]}” is no part of a saved roster.")


def _roster(document: dict[str, Any]) -> Roster:
    _only(document, "format", "version", "written_by", "days", "shifts", *Roster.__dataclass_fields__)
    days, shifts = map(_day, _items(document, "days", str)), map(_shift, _items(document, "shifts", dict))
    if (model := _field(document, "model", str)) not in list(Model):
        raise UserError(f"“{model}” is not one of the models {', '.join(Model)}.")
    # One string for each code, not one for each cell.
    codes: dict[str | None, str | None] = {}
    return Roster(
        Timetable(tuple(days), tuple(shifts)),
        tuple(map(_duty, _items(document, "duties", dict))),
        tuple(_physician(fields, codes) for fields in _items(document, "physicians", dict)),
        _numbers(_field(document, "capacity", dict)),
        _numbers(_field(document, "cover", dict)),
        _field(document, "title", str),
        Model(model),
        _field(document, "fair", bool),
        _field(document, "time_zone", str),
    )


def _day(text: str) -> Day:
    if undated := re.fullmatch(rf"({'|'.join(WEEKDAYS)})(?: ([1-9]\d{{0,3}}))?", text):
        return Day.undated(WEEKDAYS.index(undated[1]), int(undated[2] or 1) - 1)
    try:
        return Day.on(dt.date.fromisoformat(text))
    except ValueError as error:
        raise UserError(f"it is damaged: “{text}” is not a day.") from error


def _shift(fields: dict[str, Any]) -> Shift:
    _only(fields, *Shift.__dataclass_fields__)
    name, times = _field(fields, "name", str), [_field(fields, key, str, "") for key in ("start", "end")]
    try:
        return Shift(name, *(dt.time.fromisoformat(text) if text else None for text in times))  # type: ignore[arg-type]
    except ValueError as error:
        raise UserError(f"it is damaged: the shift {name} has a time that is none.") from error


def _duty(fields: dict[str, Any]) -> Duty:
    _only(fields, *Duty.__dataclass_fields__)
    return Duty(
        _field(fields, "code", str),
        _field(fields, "heavy", bool),
        _field(fields, "resource", str, "") or None,
        _field(fields, "units", int),
        _field(fields, "name", str, ""),
    )


def _numbers(table: dict[str, Any]) -> dict[str, tuple[int, ...]]:
    return {name: tuple(_items(table, name, int)) for name in table}


def _physician(fields: dict[str, Any], codes: dict[str | None, str | None]) -> Physician:
    _only(fields, *Physician.__dataclass_fields__)
    name = _field(fields, "name", str)

    def row(key: str) -> Row:
        cells = _field(fields, key, list)
        if not set(map(type, cells)) <= {str, type(None)}:
            raise UserError(f"it is damaged: “{key}” of {name} must hold only duty codes and null.")
        return tuple(map(codes.setdefault, cells, cells))

    ideal = row("ideal")
    schedule, pins, previous = (
        row(key) if key in fields else None for key in ("schedule", "pins", "previous")
    )
    stated = _field(fields, "workload", dict, {})
    workload = {code: _typed(count, int, f"the workload of {name}") for code, count in stated.items()}
    empty = (None,) * len(ideal)
    return Physician(
        name,
        ideal,
        empty if schedule is None else schedule,
        empty if pins is None else pins,
        workload,
        previous,
    )
