"""The result of choosing sizes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mpsize.job.model import Job, Pipe
from mpsize.report.model import Remedy, Report
from mpsize.values.findings import Finding


class NextMeter(NamedTuple):
    """What the next meter up would gain on the chosen sizes, and save if they were chosen again."""

    size: str
    gain_psi: float | None
    saving: float | None


@dataclass(frozen=True)
class Sizing:
    """Chosen sizes, or the reason that there are none.

    `job` and `report` are the sized job and its ordinary calculation, or None if no sizes pass.
    `proven` is whether the search was complete. `shortfall_psi` is the pressure missing, where
    pressure is what is missing. These four are public; the rest is for the renderers.
    Costs are in the job's money, or in gallons of pipe where it has no prices.
    """

    job: Job | None
    report: Report | None
    proven: bool
    shortfall_psi: float | None = None
    minimize: str = "material"
    priced: bool = False
    changes: list[tuple[Pipe, Pipe]] = field(default_factory=list)
    cost: float | None = None
    cost_before: float | None = None
    single_size_cost: float | None = None
    in_order: bool = True
    order_cost: float | None = None
    order_cost_proven: bool = False
    next_meter: NextMeter | None = None
    findings: list[Finding] = field(default_factory=list)
    remedies: list[Remedy] = field(default_factory=list)
    # Where no practical sizes pass: the job with sizes that do, by bending a rule.
    bent: Job | None = None
    # Where no sizes were found: whether more time might have done better.
    cut_short: bool = False
