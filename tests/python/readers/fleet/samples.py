"""One small problem in each format, on the matrix `A` or on points along two rays."""

import io

from support.files import LABELLED, NAMES, ROWS, read_content, text_of

from atsp import solve_fleet

# With 2 for each stop, two vehicles that hold 4 take 42, where one tour takes 33.
VEHICLES = [["vehicle", "capacity"], ["Red", 4], ["Blue", 4]]
STOPS = [["stop", "delivery"], *([name, 2] for name in NAMES[1:])]
MODEL = {
    "distance_matrix": ROWS,
    "demands": [0, 2, 2, 2, 2],
    "vehicle_capacities": [4, 4],
    "num_vehicles": 2,
    "depot": 0,
}
VROOM = {
    "vehicles": [{"id": n, "start_index": 0, "end_index": 0, "capacity": [4]} for n in (1, 2)],
    "jobs": [{"id": 10 + n, "location_index": n, "delivery": [2]} for n in range(1, 5)],
    "matrices": {"car": {"durations": ROWS}},
}
DEMANDS = "DEMAND_SECTION\n1 0\n2 2\n3 2\n4 2\n5 2\n"
# Two stops lie at 5 and 10 from the depot on one side, and two on the other. Each side takes 20.
SOLOMON = """RAYS

VEHICLE
NUMBER     CAPACITY
  3          10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      10         10          0          0        100          0
    1      13         14          5          0         20          2
    2      16         18          5          0         20          2
    3       7          6          5          0         20          2
    4       4          2          5          0         20          2
"""
LI_LIM = """3\t10\t1
0\t10\t10\t0\t0\t100\t0\t0\t0
1\t13\t14\t5\t0\t20\t2\t0\t2
2\t16\t18\t-5\t0\t20\t2\t1\t0
3\t7\t6\t-5\t0\t20\t2\t4\t0
4\t4\t2\t5\t0\t20\t2\t0\t3
"""
PLACES = "name,x,y,{}\nDepot,0,0,{}\nMill,3,4,{}\nQuay,6,8,{}\n"


def vrplib(header="TYPE: CVRP\nCAPACITY: 4", sections=DEMANDS):
    return f"{header}\nDIMENSION: 5\nEDGE_WEIGHT_SECTION\n{text_of(ROWS, ' ')}{sections}EOF\n"


def fleet_in(content, **options):
    """As `solve_fleet` takes it."""
    return read_content(content, **options)._for_fleet()


def cost_of(content, **options):
    plan = solve_fleet(read_content(content, **options))
    assert plan.status == "optimal"
    return plan.cost


def with_table(table, costs=None, **options):
    """A table of vehicles beside a matrix of minutes."""
    costs = costs or text_of([["minutes", *NAMES], *LABELLED[1:]])
    return read_content(costs, vehicles=io.StringIO(table), **options)
