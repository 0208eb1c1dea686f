"""What a fleet refuses, by name."""

import numpy as np
import pytest
from support.cases import A, changed

from atsp import Instance, Rules, Solver, Vehicle, evaluate, solve_atsp, solve_fleet

from .problems import TOWN

MINUTES = A.astype("timedelta64[m]")
LATE = Rules(windows={1: (0, 5)}, late_cost=1)
REFUSALS = [
    ({"vehicles": None}, "a plan needs vehicles"),
    ({"vehicles": 0}, "vehicles must be at least 1"),
    ({"vehicles": True}, "vehicles must be a Vehicle, a list of them, or a number.*got bool"),
    ({"vehicles": 2.0}, "got float"),
    ({"vehicles": {"count": 2}}, "got dict"),
    ({"vehicles": []}, "vehicles is empty"),
    ({"vehicles": Vehicle(count=0)}, "only counts of 0"),
    ({"vehicles": [Vehicle(), 3]}, "entry 1 is of type int"),
    ({"vehicles": [Vehicle(), Vehicle(start=9, name="van")]}, "with the vehicle 'van', start must"),
    ({"vehicles": Vehicle(start=1), "start": 9}, "^start must be a node's index"),
    (
        {"vehicles": Vehicle(costs=np.ones((3, 3)))},
        "costs of vehicle 0 has 3 nodes, but costs has 5",
    ),
    ({"vehicles": Vehicle(times={0: {1: 2}})}, "times of vehicle 0 lacks 2, 3, 4"),
    ({"vehicles": Vehicle(costs=A), "revisit": True}, "revisit cannot go with the matrix of costs"),
    ({"vehicles": [Vehicle(times=MINUTES, max_duration=9), Vehicle()]}, "the others is not known"),
    ({"vehicles": [Vehicle(costs=A * 2**55), Vehicle(costs=A / 2)]}, "would lose digits"),
    ({"vehicles": [Vehicle(shift=("8:00", "9:00")), Vehicle(shift=(0, 5))]}, "the shift"),
    (
        {
            "vehicles": [Vehicle(capacity=1), Vehicle(capacity={"kg": 1})],
            "rules": Rules(pickups={1: 1}),
        },
        "all be numbers or all be dicts",
    ),
    ({"vehicles": [Vehicle(), Vehicle(start=1)], "rules": Rules(pickups={1: 1})}, "node 1"),
    ({"rules": Rules(before=[(1, 2)])}, "takes no before.*shipments"),
    ({"rules": {"service": 1}}, "rules must be a Rules"),
    ({"maximize": True}, "takes no maximize"),
    ({"certificate": "plan.proof"}, "certificate is for one tour"),
    ({"objective": "bottleneck"}, '"bottleneck" is for one vehicle'),
    ({"objective": "finish", "rules": LATE}, 'no late_cost with the objective "finish"'),
    ({"method": "paper"}, 'method "paper" takes no fleet'),
    ({"method": "fast"}, "method must be one of"),
    ({"time_limit": -1}, "time_limit must be"),
    ({"stops": []}, "needs a node to start from"),
    ({"initial_plan": [0, 1, 2, 3, 4]}, "initial_plan must be a Plan, or a list of pairs"),
    ({"initial_plan": [(0, "abc")]}, "each tour in initial_plan must be a list"),
    ({"initial_plan": [(-1, [1])]}, "each vehicle in initial_plan must be at least 0"),
    ({"initial_plan": [(1, [1, 2, 3, 4])]}, "initial_plan names vehicle 1, but the list has 1"),
    ({"initial_plan": [(0, [1, 2, 3]), (0, [3, 4])]}, "initial_plan visits node 3 twice"),
    ({"initial_plan": [(0, [1, 0, 2, 3, 4])]}, "node 0 among the stops of a route"),
    ({"initial_plan": [(0, [1]), (0, [2]), (0, [3, 4])]}, "breaks a rule: .* whose count is 2"),
]


@pytest.mark.parametrize(("keywords", "message"), REFUSALS, ids=[case[1] for case in REFUSALS])
def test_it_is_refused(keywords, message):
    with pytest.raises((TypeError, ValueError), match=message):
        solve_fleet(A, **{"vehicles": 2} | keywords)


def test_a_bad_cost_is_named():
    with pytest.raises(ValueError, match="from 'depot' to 'inn' is NaN"):
        solve_fleet(Instance(changed(np.nan), list(TOWN)), vehicles=2)
    with pytest.raises(ValueError, match="row 0, column 4 is NaN"):
        Solver(changed(np.nan), vehicles=2)
    with pytest.raises(ValueError, match="own costs, the cost at row 0, column 4 is -inf"):
        Vehicle(costs=changed(-np.inf))
    with pytest.raises(ValueError, match=r"the travel time at row 0, column 4 is -1\.0"):
        Vehicle(times=changed(-1))


def test_travel_times_have_one_unit():
    with pytest.raises(ValueError, match="some travel times are in minutes, and others in seconds"):
        solve_fleet(Instance(A, _unit="minutes"), vehicles=Vehicle(times=MINUTES))


def test_a_tour_takes_nothing_of_a_fleet():
    with pytest.raises(ValueError, match="own costs and times are for solve_fleet"):
        solve_atsp(A, vehicle=Vehicle(costs=A))
    with pytest.raises(ValueError, match='"pricing" is for a fleet'):
        solve_atsp(A, method="pricing")
    with pytest.raises(ValueError, match="give vehicle or vehicles, not both"):
        evaluate(A, [(0, [1])], vehicle=Vehicle(), vehicles=2)
    with pytest.raises(TypeError, match="a plan needs vehicles"):
        evaluate(A, [(0, [1])])
