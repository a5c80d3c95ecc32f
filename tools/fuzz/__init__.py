"""A fuzzer: feeds damaged files to the real commands, with the extension built under sanitizers.

Start with `running.py` for the loop, and `cases.py` for what a round does. `corpus.py` makes the
valid files, and the other modules each damage one kind of file.
"""
