"""`Rules` and `Vehicle`, and the same in the native module's terms.

May use `_options` and what that may. `rules` and `vehicle` hold them as the caller states them,
with the checks in `lists`, `amounts` and `loads`, and `demands` adds the objective. `placing` names
each stop by its place in the matrix, `jobs` makes stops of the jobs, and `prices` gives the costs a
type that all prices can be added to. `timing` makes numbers of the times, `travel` aligns `times`
with the costs, and `schedule` is what the native module reads of those two. `timetable` and `shift`
put the times that come back in the caller's terms. `postings` is what only a fleet has.
"""
