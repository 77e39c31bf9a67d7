"""Everything that is known about a job once it has been worked."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from mpsize.hydraulics.balanced import Balanced
from mpsize.job.model import Job
from mpsize.values.findings import Finding
from mpsize.values.sources import Source
from mpsize.worksheets.multipurpose import MultipurposeSheet
from mpsize.worksheets.p2904 import P2904Sheet
from mpsize.worksheets.plumbing_sheet import PlumbingSheet

Status = Literal["passes", "fails", "incomplete", "not judged"]


class Results(NamedTuple):
    """The calculations that apply to a job. The others are None."""

    water: PlumbingSheet | None
    multipurpose: MultipurposeSheet | None
    p2904: P2904Sheet | None
    hydraulic: Balanced | None


class Check(NamedTuple):
    """One calculation's verdict in a line."""

    name: str
    passed: bool | None
    text: str


class Budget(NamedTuple):
    """Where the pressure goes, by the calculation that leaves the least."""

    title: str
    parts: list[tuple[str, float]]
    available_psi: float | None

    @property
    def needed_psi(self) -> float:
        return sum(psi for _, psi in self.parts)


class RoomMargin(NamedTuple):
    """A compartment's or design area's worst set, by each calculation."""

    name: str
    sprinklers: tuple[str, ...]
    worksheet_margin_psi: float | None
    balanced_margin_psi: float | None
    flow_gpm: float | None
    pressure_psi: float | None


class Remedy(NamedTuple):
    """A change that was calculated, the pressure that it gains, and whether the job then passes.

    With `asks`, it would then be incomplete. With `likely`, it passed on all that was tried, but
    that was not everything.
    """

    text: str
    gain_psi: float | None
    passes: bool
    asks: bool = False
    likely: bool = False

    def rank(self) -> tuple[bool, bool, float]:
        """Those that make the job pass come first, then by the pressure gained."""
        return not self.passes, not self.asks, -(self.gain_psi or 0.0)


class DoubtMargin(NamedTuple):
    """A doubt's question, and how the job fares on its other reading, if that was calculated."""

    code: str
    question: str
    passes: bool | None
    margin_psi: float | None


@dataclass(frozen=True)
class Report:
    """A worked job.

    `passed` is False for a job that fails or is incomplete, and None where there is no supply
    pressure to judge by. `margin_psi` is the lesser of
    the worksheet's and the balanced margin, or the fixtures' shortfall if that is worse; for a
    domestic-only job, the pressure left for friction.

    These two, `status`, `not_checked` and `findings` are public; the rest is for the renderers.
    """

    status: Status
    margin_psi: float | None
    findings: list[Finding]
    job: Job
    results: Results
    headline: str
    checks: list[Check]
    budget: Budget | None
    rooms: list[RoomMargin]
    remedies: list[Remedy]
    sources: list[Source]
    not_checked: list[str]
    doubts: list[DoubtMargin]

    @property
    def passed(self) -> bool | None:
        return None if self.status == "not judged" else self.status == "passes"
