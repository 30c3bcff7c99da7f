"""The protocol as a file. docs/protocol.md describes it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import IO, Any

from .step import NOWHERE, Step

FORMAT = "weigel-graphic protocol"
VERSION = 1


def write_protocol(steps: Iterable[Step], header: Mapping[str, Any], stream: IO[bytes]) -> None:
    """One JSON object, with one step to a line."""
    opening = json.dumps({"format": FORMAT, "version": VERSION, "unit": "mm", **header}, ensure_ascii=False)
    stream.write(f'{opening[:-1]}, "steps": ['.encode())
    for step in steps:
        stream.write((",\n" if step.id else "\n").encode() + json.dumps(_entry(step), ensure_ascii=False).encode())
    stream.write(b"\n]}\n")


def _entry(step: Step) -> dict[str, Any]:
    stage = step.stage
    entry = {
        "id": step.id,
        "operation": step.operation,
        "inputs": step.inputs,
        "result": step.shape,
        "coordinates": step.coordinates,
        "value": step.value,
        "name": step.name,
        "role": step.role,
        "figure": f"{stage.figure}, change {stage.change}" if stage.change else stage.figure,
        "task": stage.task,
        "number": stage.number,
        "sheet": step.sheet,
        "column": step.side,
    }
    indices = {"table_row": step.row, "table_column": step.column, "source": step.source}
    entry |= {key: index for key, index in indices.items() if index != NOWHERE}
    # The steps of extreme equations have scales that no float can hold.
    if step.scale and 1e-300 < step.scale < 1e300:
        entry["scale"] = float(step.scale)
    return entry
