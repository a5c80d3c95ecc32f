"""From a cell as it was written to its tokens."""
