"""VRPLIB and the variants of LKH and PyVRP: a TSPLIB file with keywords for a fleet."""
