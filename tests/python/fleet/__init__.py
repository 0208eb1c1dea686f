"""Several vehicles."""
