"""What every job runs on: errors, notices, settings, threads, Dask and shards."""
