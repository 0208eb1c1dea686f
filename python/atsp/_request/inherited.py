"""What comes with an `Instance` or a sheet of rules, beside the caller's own arguments."""

from __future__ import annotations

from typing import NamedTuple

from atsp._inputs.arcs import Arcs
from atsp._inputs.costs import Costs
from atsp._model.errors import InfeasibleError, UnappliedRuleError
from atsp._model.instance import OPEN_END, Instance
from atsp._model.messages import NO_TOUR, Message, message_of
from atsp._model.names import listed
from atsp._model.routes import filled_ends
from atsp._options.checks import node_index, text
from atsp._rules.demands import NO_RULES, Demands
from atsp._rules.placing import check_rules
from atsp._rules.rules import Rules, rules_of
from atsp._rules.vehicle import Vehicle
from atsp._support.arguments import flag


class Inherited(NamedTuple):
    source: Costs | Arcs
    # The caller's, or else the instance's.
    rules: Rules | None
    are_own_rules: bool
    # The instance, if its vehicles and its objective count. They belong with its rules.
    owner: Instance | None

    @classmethod
    def of(cls, source: Costs | Arcs, rules: Rules | None) -> Inherited:
        own_rules = None if source.instance is None else rules_of(source.instance)
        kept = own_rules if rules is None else rules
        owner = source.instance if own_rules is None or kept is own_rules else None
        check_rules(kept)
        return cls(source, kept, kept is own_rules, owner)

    def ends(self, start: int | None, end: int | None) -> tuple[int | None, int | None]:
        """Those that are given, or else that the sheet marks, or else the instance's."""
        size, labels, instance = self.source.size, self.source.labels, self.source.instance
        if self.rules is not None:
            first, last = (
                None if stop is None else node_index("the depot", stop, size, labels)
                for stop in self.rules._ends
            )
            start, end = filled_ends(first, last, start, end)
        if instance is None:
            return start, end
        return filled_ends(instance._start, instance._end, start, end)

    def unapplied(self, returns: bool) -> tuple[str, ...]:
        """What the input asks for in vain, if the route returns to its start or if not."""
        instance = self.source.instance
        own = () if instance is None else instance._unapplied
        of_sheet = () if self.rules is None else self.rules._unapplied
        return (*of_sheet, *(rule for rule in own if rule != OPEN_END or returns))

    def demands(self, vehicle: Vehicle, objective: str | None, best_effort: bool) -> Demands:
        if objective is None:
            objective = (self.owner and self.owner.objective) or "cost"
        return Demands(
            NO_RULES if self.rules is None else self.rules,
            vehicle,
            text("objective", objective),
            flag("best_effort", best_effort),
            self.are_own_rules,
        )


def unless_unapplied(error: Exception, unapplied: tuple[str, ...]) -> Exception:
    """A rule that was left out may allow more, as a second vehicle does, so nothing is proved."""
    if not unapplied or not isinstance(error, InfeasibleError):
        return error
    reason = Message(*(part for part in message_of(error).parts if part != NO_TOUR))
    return UnappliedRuleError(
        f"no tour was found ({reason}), but one may exist, as not all that "
        f"the input asks for is applied: {listed(list(dict.fromkeys(unapplied)))}"
    )
