"""Feeds damaged files to the real commands, with the extension built under sanitizers."""
