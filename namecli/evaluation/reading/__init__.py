"""Turns files into the plain data that the measures take, with a module for each kind."""
