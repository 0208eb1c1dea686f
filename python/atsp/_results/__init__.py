"""What there is to tell of a result, for its JSON and for the command. May use `_model`."""
