"""The options of `read` that act on finished costs, of whatever format."""

from dataclasses import replace

import numpy as np

from atsp._model.instance import Instance
from atsp._model.messages import option
from atsp._rules.rules import rules_of
from atsp._tables.cells.marks import with_marks_masked
from atsp._tables.reading import Reading, counted


def with_options(instance: Instance, reading: Reading) -> Instance:
    """Also makes `Rules` of any that a table gave."""
    is_plain = not reading.has_order_in_costs or reading.no_arc is not None
    if is_plain:
        instance = with_marks_masked(instance, reading)
    if reading.metric is not None and not reading.has_used_metric:
        raise ValueError(
            "the file holds one matrix, so " + option("metric") + " has nothing to choose"
        )
    if reading.speed is not None and instance._unit is None:
        raise ValueError("the file gives its own costs, so " + option("speed") + " does not apply")
    if is_plain and np.ma.is_masked(instance.costs):
        missing = int(np.count_nonzero(np.ma.getmask(instance.costs)))
        reading.note(f"no arc for {counted(missing, 'pair')}")
    if reading.transpose:
        dearest = None if instance._dearest is None else instance._dearest.T
        instance = replace(instance, costs=instance.costs.T, _dearest=dearest)
    return replace(instance, rules=rules_of(instance), _rule_keywords=None)
