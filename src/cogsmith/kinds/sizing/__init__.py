"""From a need to gearboxes that meet it."""

from typing import ClassVar, Self

from cogsmith import progress
from cogsmith.design.levers import Lever
from cogsmith.kinds.sizing.keys import SizingKeys
from cogsmith.kinds.sizing.nearest import admits_nearest, nearest
from cogsmith.kinds.sizing.offers import (
    NEAREST,
    add_gearboxes,
    found_check,
    offer_checks,
    practice_notes,
    ranked,
    ranking,
)
from cogsmith.kinds.sizing.screen import Screen, need_of
from cogsmith.kinds.sizing.search import LABEL, verify
from cogsmith.result import Findings, Result


class Sizing(SizingKeys):
    """Search for gearboxes that suit your ratio, load and space. The best are built, checked and ranked."""

    most_trials: ClassVar[int] = 2

    def _solve(self, findings: Findings) -> None:
        progress.report(0, 1 + self.keep, LABEL)
        screen = Screen.of(self)
        outcome = verify(self, screen.leads(need_of(self)), self.keep)
        offers = outcome.offers
        if not offers:
            near = nearest(self, outcome)
            findings.checks += near.checks
            if near.built and near.checks:
                add_gearboxes(findings, {NEAREST: near.built})
                findings.ranking = ranking(self, {NEAREST: near.built})
            elif near.built:
                offers = [near.built]
        if offers:
            gearboxes = ranked(self, offers)
            add_gearboxes(findings, gearboxes)
            findings.ranking = ranking(self, gearboxes)
            findings.checks += offer_checks(gearboxes)
        findings.notes.append(screen.note)
        findings.notes += practice_notes(self, screen.practice)
        progress.report(1 + self.keep, 1 + self.keep, LABEL)

    def remedy_levers(self, result: Result) -> list[Lever]:
        from cogsmith.kinds.sizing.levers import sizing_levers

        return sizing_levers(result)

    def try_remedy(self, changed: Self, result: Result) -> Result:
        """One offer is enough for a sizing to pass, and the search for more begins with the same steps."""
        if admits_nearest(self, result, changed):
            findings = Findings()
            findings.checks.append(found_check(1))
            return changed._result(findings)
        return changed.replace(keep=1).solve()
