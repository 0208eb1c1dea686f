"""A result in each form that is printed or saved. May use `_results`, `_plots` and `_rules`."""
