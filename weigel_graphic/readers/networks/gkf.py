"""Networks in the XML format of GNU Gama's gama-local."""

from collections.abc import Iterator
from dataclasses import replace

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import AXES, CoordinateSystem, Network, Observation, Point, Status

from .gkf_groups import Group
from .gkf_tree import Element, parse

_STATUSES = ("", "xy", "z", "xyz", "XY", "Z", "XYZ", "XYz", "xyZ")


def read_gkf(data: bytes, source: str) -> Network:
    root = parse(data, source)
    if root.children and all(child.name != "network" for child in root.children):
        # Some programs leave <network> out.
        return _Reader().network(root)
    if len(root.children) != 1:
        raise root.error(f"<{root.name}> must hold one <network>, not {len(root.children)}")
    return _Reader().network(root.children[0])


class _Reader:
    def __init__(self) -> None:
        self.points: dict[str, Point] = {}
        self.observations: list[Observation] = []
        self.correlations: list[Floats] = []
        self.warnings: list[str] = []
        self.direction_sets = 0
        self.ellipsoid_line: int | None = None
        self.m0 = 10.0
        self.m0_was_used = False
        self.apriori = False
        self.confidence = 0.95

    def network(self, element: Element) -> Network:
        clockwise = element.choice("angles", ("left-handed", "right-handed")) == "left-handed"
        frame = CoordinateSystem(element.choice("axes-xy", AXES), clockwise)
        description = ""
        for child in element.children:
            if child.name == "description":
                description += child.text + "\n"
            elif child.name == "parameters":
                self.parameters(child)
            else:
                self.section(child)
        if not self.observations:
            raise element.error("the network has no observations")
        return Network(
            points=self.points,
            observations=tuple(self.observations),
            frame=frame,
            correlations=tuple(self.correlations),
            m0_apriori=self.m0,
            apriori_precision=self.apriori,
            zero_without_redundancy=True,
            confidence=self.confidence,
            title=" ".join(description.strip().partition("\n")[0].split()),
            source=element.source,
            warnings=(*self.warnings, *self.about_frame(element, frame)),
        )

    def about_frame(self, element: Element, frame: CoordinateSystem) -> Iterator[str]:
        if self.ellipsoid_line and not all(each.kind.is_height for each in self.observations):
            yield in_line(self.ellipsoid_line, notice("no reduction to the ellipsoid is made; the frame is Cartesian"))
        placed = sum(point.x is not None for point in self.points.values())
        if not frame.clockwise and placed < 3 and any(each.kind.is_angular for each in self.observations):
            warning = notice(
                'angles="right-handed" means anticlockwise, and too few points are given to confirm that; if the'
                " instrument read clockwise, the result is a mirror image"
            )
            yield in_line(element.line, warning)

    def parameters(self, element: Element) -> None:
        if "sigma-apr" in element.attributes:
            earlier, self.m0 = self.m0, element.positive("sigma-apr")
            if self.m0_was_used and self.m0 != earlier:
                warning = notice(
                    "sigma-apr comes after height differences that are weighted by dist; they keep {stdev} mm for"
                    " one kilometre",
                    stdev=f"{earlier:g}",
                )
                self.warnings.append(in_line(element.line, warning))
        if "sigma-act" in element.attributes:
            self.apriori = element.choice("sigma-act", ("aposteriori", "apriori")) == "apriori"
        if "conf-pr" in element.attributes:
            self.confidence = element.number("conf-pr")
            if not 0 < self.confidence < 1:
                raise element.error("conf-pr must lie between 0 and 1, such as 0.95")
        if element.attributes.keys() & {"latitude", "ellipsoid"}:
            self.ellipsoid_line = element.line

    def section(self, section: Element) -> None:
        for element in section.children:
            if element.name == "point":
                self.point(element)
            else:
                self.group(element, section)

    def group(self, group: Element, section: Element) -> None:
        for element in group.children:
            if element.name == "point":
                self.point(element, observed=True)
        reader = Group(group, section, self.m0, self.direction_sets, self.warnings)
        self.observations += reader.observations(self.correlations)
        if all(each.name != "cov-mat" for each in group.children):
            self.m0_was_used |= any(each.name == "dh" and "stdev" not in each.attributes for each in group.children)
        self.direction_sets += any(each.name == "direction" for each in group.children)

    def point(self, element: Element, observed: bool = False) -> None:
        """Declare a point, or update it: later coordinates and statuses win."""
        name = element.word("id")
        if ("x" in element.attributes) != ("y" in element.attributes):
            raise element.error(f"point {name} needs both x and y, or neither")
        earlier = self.points.get(name, Point(name, line=element.line))
        x, y, z = (element.number(axis) if axis in element.attributes else getattr(earlier, axis) for axis in "xyz")
        for old, new, status in (((earlier.x, earlier.y), (x, y), earlier.plan), ((earlier.z,), (z,), earlier.height)):
            if None not in old and old != new and (status is Status.FIXED or not observed):
                warning = notice(
                    "point {name} gets other coordinates than on line {line}; the later ones are used",
                    name=name,
                    line=earlier.line,
                )
                self.warnings.append(in_line(element.line, warning))
        plan, height = _status(element, "x", earlier.plan), _status(element, "z", earlier.height)
        self.points[name] = replace(earlier, x=x, y=y, z=z, plan=plan, height=height)


def _status(element: Element, axis: str, earlier: Status) -> Status:
    fixed, adjusted = element.choice("fix", _STATUSES), element.choice("adj", _STATUSES)
    if axis in fixed.lower():
        return Status.FIXED
    if axis in adjusted:
        return Status.ADJUSTED
    return Status.DATUM if axis.upper() in adjusted else earlier
