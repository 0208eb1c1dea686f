"""Frames, whose axes have labels. May use the files of `_inputs`, but for `costs` and `graphs`.

`tables` is the way in, and hands a frame to the readers, as a file would be. A frame that is
plainly a matrix takes a fast path, which has a file for each library. Those share `axes`.
"""
