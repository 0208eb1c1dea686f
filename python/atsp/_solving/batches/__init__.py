"""Many problems at once. The `calls` read them into a `batch`, for `threads` or an `executor`."""
