"""Fleets from files."""
