"""A table with a row a vehicle, to the arguments of each `Vehicle`. May use `stops`."""
