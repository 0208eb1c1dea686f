"""The caller's `Rules` in the native module's terms. May use `_options` and what that may.

`placing` names each stop by its place in the matrix, and `penalties` gives the costs a type that
the penalties can be added to. `timing` makes numbers of windows and service times, `travel` aligns
`times` with the costs, `timetable` adds up the schedule, and `shift` puts the figures of one that
is too short in the caller's terms.
"""
