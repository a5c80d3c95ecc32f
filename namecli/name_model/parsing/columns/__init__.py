"""Reads whole columns. Compiled loops do the work, and ask Python about each new case once."""
