"""The `match` job: search the reference, select among the hits, and lay out the rows."""
