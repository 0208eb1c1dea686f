"""One problem on its way to the native module, and back.

May use `_solution`, `_rules`, `_streets` and what those may. `prepare` checks the arguments,
`formulation` applies `rules`, `stops` and `revisit`, `initial_tour` fits that to the stops,
`steering` checks those of a search alone, `problem` is the part that the native module takes, and
`answer` makes a `Solution` of its result.
"""
