"""Learning models from examples: the work behind `namecli train`."""
