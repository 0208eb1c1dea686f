"""Costs pasted from a program or a modelling language. Nothing is ever run.

Each language becomes named `data`, among which `choice` finds the costs for `shapes` to read.
"""
