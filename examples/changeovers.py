"""Order a paint shop's batches so that the least time goes on cleaning between them."""

import numpy as np

from atsp import solve_atsp

colours = ["white", "cream", "yellow", "orange", "red", "green", "blue", "black"]
darkness = np.array([0, 1, 2, 4, 6, 5, 7, 10])
warmth = np.array([0, 2, 4, 6, 6, -2, -5, 0])

# Going lighter takes a long rinse; going darker, a short one.
step = darkness[None, :] - darkness[:, None]
minutes = 5 + np.where(step < 0, -6 * step, step) + abs(warmth[None, :] - warmth[:, None])

plan = solve_atsp(minutes)
print(" -> ".join(colours[batch] for batch in plan.tour))
print(f"{plan.cost} minutes of cleaning a cycle ({plan.status})")
