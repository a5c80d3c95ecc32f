"""Text with spaces: which runs of words are scored, and which of their fits are mentions."""
