"""Builds the models that ship in namecli/data."""

from pathlib import Path

LISTS = Path(__file__).parent / "lists"
