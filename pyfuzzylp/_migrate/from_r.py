"""From R's record of a call that a script made to a `Call`."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._ranking.formulas import FORMULAS
from .._ranking.ranker import CUSTOM, full_name
from .answers import Answer
from .calls import Call, Frame, RankTable
from .r_session import as_rows, read_answer, read_entry, read_values


class ScriptCall(NamedTuple):
    """A call with R's answer, its place in the script, and the script's names for its data."""

    call: Call
    in_r: Answer
    place: str
    variables: dict[str, str]


def read_record(record: dict[str, Any]) -> ScriptCall:
    """Convert one record."""
    described = dict(record["arguments"])
    arguments = {
        name: _argument(name, value)
        for name, value in described.items()
        if name != "FUN" and value["kind"] != ["null"]
    }
    function = record["name"][0]
    if function == "FOLP.ordFun":
        arguments.update(_ranking_arguments(record, _ranking(arguments, "ordf")))
    for name in ("ordf_obj", "ordf_res"):
        if (key := f"{name}_param") in arguments:
            values, expected = read_values(described[key]), _expected(_ranking(arguments, name))
            names = described[key]["names"]
            # R reads as many values as the ranking needs, and no names.
            if not expected:
                del arguments[key]
            elif sorted(names) == sorted(expected):
                arguments[key] = dict(zip(names, values, strict=True))
            else:
                arguments[key] = _single(values[: len(expected)])
    variables = dict(zip(described, record["variables"], strict=True))
    return ScriptCall(
        Call(function, arguments), read_answer(record["answer"]), record["place"][0], variables
    )


def _argument(name: str, described: dict[str, Any]) -> Any:
    values = read_values(described)
    if name in ("objective", "A", "b", "t"):
        values = [float(value) if isinstance(value, bool) else value for value in values]
    if name == "A" and len(described["dim"]) == 2:
        rows = as_rows(values, described["dim"])
        return Frame(rows) if described["frame"][0] else rows
    if name in ("objective", "A", "dir", "b", "t"):
        return values
    # A wrapper may pass on the whole list of choices, which in R means the first.
    choices = name.startswith("ordf") and described["kind"] == ["text"]
    return _single(values[:1] if choices else values)


def _single(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _ranking(arguments: dict[str, Any], name: str) -> str | None:
    try:
        return full_name(arguments.get(name, "Yager1"), name)
    except (TypeError, ValueError):
        return None


def _expected(ranking: str | None) -> list[str]:
    return [name.rstrip("_") for name in FORMULAS[ranking].required] if ranking in FORMULAS else []


def _ranking_arguments(record: dict[str, Any], ranking: str | None) -> dict[str, Any]:
    """Match ordFun's extra arguments as R does: by name or its start, then by position."""
    if ranking == CUSTOM:
        noted = record["ranks"]
        rows = (noted[at : at + 6] for at in range(0, len(noted), 6))
        return {"FUN": RankTable((read_entry(row[:4], row[4]), row[5]) for row in rows)}
    values = [_single(read_values(one)) for one in record["extras"]]
    names = record["extra_names"] or [""] * len(values)
    open_slots = _expected(ranking)
    matched = {}
    for at, (name, value) in sorted(enumerate(zip(names, values, strict=True)), key=_named_first):
        slot = next((one for one in open_slots if one.startswith(name)), name or f"extra{at + 1}")
        open_slots = [one for one in open_slots if one != slot]
        matched[slot] = value
    return matched


def _named_first(item: tuple[int, tuple[str, Any]]) -> bool:
    return not item[1][0]
