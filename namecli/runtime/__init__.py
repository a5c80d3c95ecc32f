"""What every job runs on: settings, errors, notices, threads, Dask and shards.

Start with `parallel.py`, which runs batches on threads and keeps their order. `remote.py` does the
same on a Dask cluster. `settings.py` holds the options for comparing names, and `errors.py` and
`notices.py` are the two ways to tell the user something.
"""
