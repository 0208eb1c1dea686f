"""A VROOM problem for all its vehicles. Each task is a node, and so is each of their ends."""
