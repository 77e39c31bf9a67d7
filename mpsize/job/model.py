"""A job as the plumber describes it. Feet, psi, gpm and inches throughout."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from mpsize.catalog import Catalog, load_catalog
from mpsize.catalog.names import Fittings
from mpsize.catalog.rules import Limit
from mpsize.catalog.sprinklers import Model, Rating
from mpsize.codes import CODES
from mpsize.codes.code import Code
from mpsize.job.topology import Topology
from mpsize.plan.model import Coverage, Plan, Point, Room
from mpsize.values.numbers import Curve

Loss = float | Curve

STANDARDS = {"13D": "NFPA 13D", "13R": "NFPA 13R", "13": "NFPA 13", "P2904": "IRC P2904"}
# The code of each standard in rules.csv.
_RULE_CODES = {"13D": "nfpa 13d", "13R": "nfpa 13r", "13": "nfpa 13", "P2904": "irc"}


class Project(NamedTuple):
    name: str = ""
    address: str = ""
    owner: str = ""
    plumber: str = ""
    license: str = ""
    date: str = ""
    dwelling_units: int = 1
    stories: int | None = None
    floor_area_ft2: float | None = None
    contractor: str = ""
    phone: str = ""
    permit: str = ""
    parcel: str = ""
    edition: str = ""


class Supply(NamedTuple):
    pressure_psi: float | None = None
    residual_psi: float | None = None
    flow_gpm: float | None = None
    at: str = "valve"
    pump: Curve | None = None
    pump_kind: str | None = None
    stored_gal: float | None = None
    refill_gpm: float = 0.0
    duration_min: float | None = None
    high_pressure_psi: float | None = None
    margin_psi: float = 0.0
    margin_percent: float = 0.0
    domestic_flow_gpm: float | None = None
    domestic_at: str | None = None
    margin_of: str = "static"
    tap: str | None = None
    source: str = ""
    date: str = ""
    # Whether the job states a margin, even of nothing.
    states_margin: bool = False

    @property
    def known(self) -> bool:
        """Whether there is a pressure to judge the design against."""
        return self.pressure_psi is not None or self.pump is not None

    def verdict(self, failed: bool) -> bool | None:
        """A failure stands with or without a pressure. A pass needs one, or it is not judged."""
        return False if failed else (self.known or None)


class FromPlan(NamedTuple):
    """What the plan gives a pipe. `stated` if the job gives its own length all the same.

    `turns` are the ells along it. `joints` are at the node that feeds it, and `outlet` takes water
    to a sprinkler at its other end.
    """

    length_ft: float
    stated: bool
    turns: Fittings = ()
    joints: Fittings = ()
    outlet: Fittings = ()

    @property
    def fittings(self) -> Counter[str]:
        return sum(
            (Counter(dict(each)) for each in (self.turns, self.joints, self.outlet)), Counter[str]()
        )


class Pipe(NamedTuple):
    """A pipe between two nodes, or the service, whose ends have no names.

    `size_mm` is the figure of a size that was typed as metric.
    """

    start: str = ""
    end: str = ""
    material: str | None = None
    size: str | None = None
    length_ft: float = 0.0
    fittings: Fittings = ()
    fitting_length_ft: float | None = None
    bore_in: float | None = None
    c: float | None = None
    locked: bool = False
    parallel: bool = False
    pex_fittings: str | None = None
    size_mm: int | None = None
    via: tuple[Point, ...] = ()
    from_plan: FromPlan | None = None

    @property
    def name(self) -> str:
        return f"{self.start} → {self.end}" if self.start else "service"

    @property
    def has_check_valve(self) -> bool:
        return bool(self.fittings) and "check_valve" in dict(self.fittings)

    def sized(self, size: str | None) -> "Pipe":
        """In a nominal size in inches."""
        return self._replace(size=size, size_mm=None)


class Service(NamedTuple):
    """The service, or one part of it."""

    pipe: Pipe
    rise_ft: float = 0.0
    loss_per_100ft: float | None = None


class Meter(NamedTuple):
    size: str = ""
    loss: Loss | None = None
    type: str | None = None


class Device(NamedTuple):
    """Without `at`, it stands between the meter and the first node."""

    name: str = "Device"
    loss: Loss = 0.0
    serves: str = "both"
    outlet_psi: float | None = None
    at: str | None = None
    before_pump: bool | None = None
    heater: bool = False
    flow_gpm: float | None = None


class Draw(NamedTuple):
    """A fixed flow at a node, during a fire, with the fixtures, or both."""

    at: str = ""
    flow_gpm: float = 0.0
    during: str = "both"


class Spelling(NamedTuple):
    """How one key of one row spelled a node, where two spellings of it close a loop."""

    part: str
    row: int
    key: str
    typed: str


class Sprinkler(NamedTuple):
    """`derived` names the keys that the listing or the plan gave. `rating` is the listing's."""

    at: str = ""
    k: float = 1.0
    flow_gpm: float | None = None
    pressure_psi: float | None = None
    area_ft2: float | None = None
    elevation_ft: float | None = None
    compartment: str | None = None
    model: str = ""
    density: float | None = None
    coverage: tuple[float, float] | None = None
    facing: float | None = None
    deflector_in: float | None = None
    temperature_f: float | None = None
    listing: Model | None = None
    rating: Rating | None = None
    derived: tuple[str, ...] = ()


class DesignArea(NamedTuple):
    name: str = ""
    sprinklers: tuple[str, ...] = ()


class Controlling(NamedTuple):
    """The fixture that is hardest to serve."""

    name: str = ""
    pressure_psi: float = 0.0
    elevation_ft: float = 0.0
    length_ft: float = 0.0


class Domestic(NamedTuple):
    code: str = "wisconsin"
    material: str | None = None
    controlling: Controlling | None = None
    wsfu: float | None = None
    demand_gpm: float | None = None
    flushometer: bool | None = None
    method: str | None = None
    demand_method: str | None = None


class Fixture(NamedTuple):
    kind: str = ""
    quantity: int = 1
    at: str | None = None
    wsfu: float | None = None
    hot_at: str | None = None
    public: bool = False
    pressure_psi: float | None = None
    flow_gpm: float | None = None


@dataclass(frozen=True)
class Job:
    """A checked job and the tables that it was read with. Get one from `load_job`."""

    standard: str | None = None
    density: float | None = None
    hose_gpm: float = 0.0
    velocity_pressure: bool = False
    project: Project = field(default_factory=Project)
    supply: Supply = field(default_factory=Supply)
    services: tuple[Service, ...] = ()
    meter: Meter | None = None
    devices: tuple[Device, ...] = ()
    pipes: tuple[Pipe, ...] = ()
    sprinklers: tuple[Sprinkler, ...] = ()
    design_areas: tuple[DesignArea, ...] = ()
    elevations: Mapping[str, float] = field(default_factory=dict)
    domestic: Domestic = field(default_factory=Domestic)
    fixtures: tuple[Fixture, ...] = ()
    prices: Mapping[tuple[str, str], float] = field(default_factory=dict)
    draws: tuple[Draw, ...] = ()
    plan: Plan = field(default_factory=Plan)
    coverage: Coverage | None = field(default=None, compare=False, repr=False)
    listed_network: bool = False
    pex_fittings: str | None = None
    spellings: tuple[Spelling, ...] = ()
    # Sprinklers that are also calculated as a compartment. Only a doubt's other reading has any.
    together: tuple[tuple[str, ...], ...] = ()
    catalog: Catalog = field(default_factory=load_catalog, compare=False, repr=False)
    # The TOML that the job came from, so that its comments can be kept. Ignored once it is stale.
    text: str | None = field(default=None, compare=False, repr=False)
    # Where its file was, and so where its drawings are.
    folder: Path | None = field(default=None, compare=False, repr=False)
    # Only while sizes are searched for: a very large room is then tried on the sets that seem worst
    # and on these, by their sprinklers. `calculate` clears it.
    skim: tuple[tuple[str, ...], ...] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def topology(self) -> Topology:
        heights = {node: height - self.datum_ft for node, height in self.elevations.items()}
        heights |= {s.at: self.height_ft(s) for s in self.sprinklers}
        return Topology(
            self.supply.at,
            [(pipe.start, pipe.end, pipe.length_ft) for pipe in self.pipes],
            heights,
            [sprinkler.at for sprinkler in self.sprinklers],
            {index for index, pipe in enumerate(self.pipes) if pipe.has_check_valve},
        )

    @property
    def rule_code(self) -> str:
        return _RULE_CODES.get(self.standard or "", "any")

    def limit(self, rule: str) -> Limit:
        """A limit of the job's sprinkler standard."""
        return self.catalog.limit(rule, self.rule_code)

    @property
    def rooms(self) -> tuple[Room, ...]:
        return self.plan.rooms

    def plumbing_limit(self, rule: str) -> Limit:
        return self.catalog.limit(rule, self.domestic.code)

    @property
    def all_pipes(self) -> list[Pipe]:
        """The service first."""
        return [*(service.pipe for service in self.services), *self.pipes]

    def height_ft(self, sprinkler: Sprinkler) -> float:
        """Above the first node. One with no height is taken as level with it."""
        if sprinkler.elevation_ft is None:
            return self.elevations.get(sprinkler.at, self.datum_ft) - self.datum_ft
        return sprinkler.elevation_ft - self.datum_ft

    @property
    def datum_ft(self) -> float:
        """The height of the first node, on the datum of all the job's heights."""
        return self.elevations.get(self.supply.at, 0.0)

    @cached_property
    def measured(self) -> frozenset[str]:
        """The nodes whose height is known."""
        stated = (s.at for s in self.sprinklers if s.elevation_ft is not None)
        return frozenset([self.supply.at, *self.elevations, *stated])

    @property
    def rise_ft(self) -> float:
        """From the main to the first node."""
        return sum(service.rise_ft for service in self.services)

    def draws_during(self, when: str) -> list[Draw]:
        return [draw for draw in self.draws if draw.during in ("both", when)]

    def in_line(self, device: Device) -> bool:
        """Whether it stands out in the piping, and not ahead of it all."""
        return device.at not in (None, self.supply.at)

    @property
    def code(self) -> Code:
        return CODES[self.domestic.code]

    @property
    def heaters(self) -> list[Device]:
        return [device for device in self.devices if device.heater]

    @cached_property
    def fixture_nodes(self) -> list[str]:
        """The nodes that fixtures draw from, hot or cold."""
        drawing = (fixture for fixture in self.fixtures if fixture.quantity and self.pipes)
        return list(dict.fromkeys(at for f in drawing for at in (f.at, f.hot_at) if at))

    @property
    def sizes_plumbing(self) -> bool:
        """A 13R job may place its fixtures only for their allowance, unless it asks for more."""
        domestic = self.domestic
        asks = (
            domestic.method
            or domestic.demand_method
            or self.heaters
            or domestic.code in ("ipc", "upc")
        )
        return bool(
            domestic.controlling or (self.fixture_nodes and (self.standard != "13R" or asks))
        )

    @cached_property
    def hot(self) -> list[bool]:
        """For each node, whether it is a water heater's or lies past one."""
        net = self.topology
        heated = {net.number.get(device.at or "") for device in self.heaters}
        hot = [False]
        for node, parent in enumerate(net.parent[1:], 1):
            hot.append(hot[parent] or node in heated)
        return hot

    @property
    def room_names(self) -> set[str]:
        """Of the listed rooms, and of the compartments that the plan makes of them."""
        covers = self.coverage.rooms if self.coverage else ()
        return {*(room.name for room in self.rooms), *(cover.compartment for cover in covers)}
