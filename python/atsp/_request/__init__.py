"""One problem on its way to the native module, and back.

May use `_solution`, `_rules`, `_streets` and what those may. `prepare` checks the arguments,
`formulation` applies `rules`, `stops` and `revisit`, `matrices` lays those out between the stops,
`inherited` has what comes with a file, `initial_tour` fits that tour to the stops,
`steering` checks those of a search alone, `problem` is the part that the native module takes, and
`answer` makes a `Solution` of its result.
"""
