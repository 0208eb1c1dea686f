"""Several vehicles: `PYTHONPATH=benches python -m fleet --help`."""
