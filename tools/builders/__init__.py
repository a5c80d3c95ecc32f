"""Builds the models that ship in namecli/shipped."""

from pathlib import Path

LISTS = Path(__file__).parent / "lists"
