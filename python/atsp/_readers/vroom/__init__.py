"""VROOM's problems: one tour of every task, by the first vehicle. May use `services`."""
