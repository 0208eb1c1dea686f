"""JSON in its general forms. May use `services`, `meaning` and all below that."""
