"""TSPLIB's format, and its kin that hold order, groups or time windows."""
