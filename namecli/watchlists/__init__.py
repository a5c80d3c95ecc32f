"""The `convert` job: turns published sanctions lists into one table.

Start with `listings.py`, which defines the common record, and `job.py`, which detects each file's
format. Each publisher has a file: `ofac.py`, `csl.py` and `un.py`.
"""
