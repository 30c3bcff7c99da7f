"""A network's result as JSON."""

from __future__ import annotations

import math
from typing import Any

from weigel_graphic.survey.closures import Closure
from weigel_graphic.survey.result import NetworkResult, ObservationResult
from weigel_graphic.survey.units import Unit

from .network_report import coordinates_of


def network_record(result: NetworkResult, in_full: bool) -> dict[str, Any]:
    """`in_full` adds the figures of the filed report, which the numeric check need not repeat."""
    test = result.test
    observations = [
        {
            "label": each.label,
            "residual": each.residual,
            "unit": each.unit,
            "standardised": each.standardised,
            "suspect": each.suspect,
        }
        for each in result.observations
    ]
    network = {
        "method": result.method,
        "defect": result.defect,
        "m0_apriori": result.m0_apriori,
        "test": test and {"ratio": test.ratio, "lower": test.lower, "upper": test.upper, "passed": test.passed},
        "units": dict(result.unknown_units),
        "observations": observations,
        "figures": [{"label": each.label, "value": each.value, "unit": each.unit} for each in result.figures],
    }
    if in_full:
        for record, each in zip(observations, result.observations, strict=True):
            record |= _observation(each, result)
        network |= _report(result)
    points = {name: coordinates_of(point) for name, point in result.points.items()}
    return {"pvv": result.pvv, "dof": result.dof, "m0": result.m0, "points": points, "network": network}


def _observation(each: ObservationResult, result: NetworkResult) -> dict[str, Any]:
    observation, network = each.observation, result.network
    symbol, size = observation.unit.whole
    return {
        "kind": observation.kind.value,
        "from": observation.station,
        "backsight": observation.backsight,
        "to": observation.target,
        "line": observation.line,
        "observed": observation.value / size,
        "adjusted": each.adjusted / size,
        "value_unit": symbol,
        "stdev": None if network.relative_weights or observation.held else each.stdev,
        "weight": None if observation.held else network.weight(observation),
        "redundancy": each.redundancy,
        "blunder": each.blunder,
        "detectable": each.detectable,
    }


def _report(result: NetworkResult) -> dict[str, Any]:
    factor, frame = result.confidence_factor, result.frame
    return {
        "source": result.network.source,
        "frame": {"kind": "Cartesian", "axes": frame.axes, "clockwise": frame.clockwise, "unit": "m"},
        "confidence": result.network.confidence,
        "ellipses": {
            name: {
                "a": ellipse.major,
                "b": ellipse.minor,
                "bearing": math.degrees(ellipse.bearing),
                "confidence_a": factor * ellipse.major,
                "confidence_b": factor * ellipse.minor,
            }
            for name, point in result.points.items()
            if (ellipse := point.ellipse)
        },
        "closures": [_closure(each, result) for each in result.closures],
        "approximations": {each.unknown: each.value / each.unit.whole[1] for each in result.approximations},
    }


def _closure(closure: Closure, result: NetworkResult) -> dict[str, Any]:
    record: dict[str, Any] = {
        "kind": closure.kind,
        "points": list(closure.points),
        "misclosure": closure.misclosure,
        "stdev": closure.stdev,
        "unit": closure.unit.symbol,
        "km": closure.km,
    }
    if closure.kind in ("traverse", "vectors"):
        record["parts"] = dict(zip("xyz", closure.parts, strict=False)) or None
    if closure.kind == "traverse":
        angles = closure.angular
        seconds = angles.unit.size / Unit.ARC_SECOND.size if angles else 1.0
        record |= {
            "angular": angles and angles.misclosure * seconds,
            "angular_stdev": angles and angles.stdev and angles.stdev * seconds,
            "ratio": closure.km * 1e6 / closure.misclosure if closure.km and closure.misclosure else None,
            "balanced": closure.balanced,
            "legs": [
                {"from": leg.start, "to": leg.end, "bearing": math.degrees(leg.bearing), "length": leg.length}
                for leg in result.legs(closure)
            ],
        }
    return record
