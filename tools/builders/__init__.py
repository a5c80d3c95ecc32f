"""Builds the models that ship in namecli/shipped."""
