"""Builds the models that ship in namecli/models."""
