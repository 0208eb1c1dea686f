"""A `stack` of matrices to `arrays` of results, with a `journal` to go on from after a kill."""
