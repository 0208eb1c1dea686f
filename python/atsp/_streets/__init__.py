"""`revisit`: the cheapest ways between stops. May use `_options` and what that may.

`lengths` checks the costs and makes them fit to be added up, `network` has the native module search
them, `search` keeps that within the limits, and `reach` names the stops that no way joins.
"""
