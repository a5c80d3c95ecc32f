"""Writes the formats whose cells have types, and which one writer must make from start to end."""
