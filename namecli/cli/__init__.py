"""The command line: a file for each command, and the only package that imports click.

Start with `main.py`, and then `match.py` for a typical command. `options.py` has the shared
options, and `running.py` the output, progress bar and statistics. Commands import their jobs inside
their functions, so that `--help` is fast.
"""
