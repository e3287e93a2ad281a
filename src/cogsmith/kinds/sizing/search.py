"""Building the most promising trains, until enough different ones have passed."""

from dataclasses import dataclass, field, replace

from cogsmith import progress
from cogsmith.errors import InputError
from cogsmith.kinds.sizing.joints import cramped_joints, keyed_bore
from cogsmith.kinds.sizing.keys import SizingKeys
from cogsmith.kinds.sizing.screen import Lead
from cogsmith.kinds.sizing.trial import Built, amended, build, coarser

LABEL = "sizing gearboxes"
_MOST_FAILURES = 3
"""How often the trains of one lineup may fail and be amended."""
_SPARE_TRIALS = 9
"""How many gearboxes may be built beyond those that are offered."""
_DOUBT = 1.1
"""A lineup's cost counts so much higher for each failure, so that an untried one gets its turn."""


@dataclass
class Outcome:
    """`too_large` passed their checks, and broke a limit of size. `stopped` names what else failed."""

    offers: list[Built] = field(default_factory=list)
    too_large: list[Built] = field(default_factory=list)
    failed: list[Built] = field(default_factory=list)
    refusals: list[InputError] = field(default_factory=list)
    trials: int = 0


def verify(keys: SizingKeys, leads: list[Lead], wanted: int, is_limited: bool = True) -> Outcome:
    """Leads whose mix of types no offer has yet come first.

    A gearbox with a weak joint is offered only where too few others are found.
    """
    outcome = Outcome()
    waiting = list(leads)
    weak: dict[tuple[str, ...], Built] = {}
    varied = 0

    def rank(lead: Lead) -> tuple[bool, float]:
        mixes = [set(offer.lead.types) for offer in outcome.offers]
        return set(lead.types) in mixes, lead.train.cost * _DOUBT**lead.failures

    while len(outcome.offers) < wanted and outcome.trials < wanted + _SPARE_TRIALS:
        while not waiting and varied < len(outcome.offers):
            waiting += filter(None, [coarser(outcome.offers[varied].lead)])
            varied += 1
        if not waiting:
            break
        progress.report(1 + len(outcome.offers), 1 + wanted, LABEL)
        lead = min(waiting, key=rank)
        waiting.remove(lead)
        built = build(keys, lead)
        outcome.trials += 1
        if isinstance(built, InputError):
            outcome.refusals.append(built)
        elif built.failed:
            outcome.failed.append(built)
        elif is_limited and built.excesses(keys):
            outcome.too_large.append(built)
        elif built.weak:
            weak.setdefault(lead.types, built)
            transmission = built.whole.transmission
            gain = abs(float(transmission.ratio)) * (transmission.efficiency or 1.0)
            if bore := keyed_bore(keys, lead, built.weak, gain):
                waiting.append(replace(lead, input_bore=bore, failures=0))
                continue
            if not cramped_joints(lead, built.weak):
                continue
        else:
            outcome.offers.append(built)
            continue
        if lead.failures < _MOST_FAILURES:
            waiting += filter(None, [amended(keys, lead, built)])
    cured = [offer.lead.types for offer in outcome.offers]
    spare = [built for types, built in weak.items() if types not in cured]
    outcome.offers += spare[: wanted - len(outcome.offers)]
    return outcome
