"""The `convert` job: watch lists as their makers publish them, to one table. A file a source."""
