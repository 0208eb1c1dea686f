"""A fleet's problem on its way to the native module, and back.

May use `_request`, `_plan` and what those may. `prepare` checks the arguments, `vehicles` says who
goes and from where, `formulation` applies the rules, `matrices` gives each vehicle its costs and
its times, `routes` reads a plan of the caller's own, and `answer` makes a `Plan` of the result.
"""
