"""The `extract` job: find listed names in running text."""
