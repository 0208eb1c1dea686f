"""What a file means for several vehicles. May use the readers of one tour.

`readings` reads a file both ways, and `formats` finds the reader of its fleet. `table` gives an
instance the vehicles of a table, and `fitting` fits those to the stops.
"""
