"""The JSON of a whole problem, as `Instance.to_dict` writes it. Nothing in it is guessed at."""
