"""Reads gold files and runs into the plain data that the measures take.

Start with `input.py`, which detects what a file holds. Each kind of input has its own module.
"""
