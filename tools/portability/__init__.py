"""Checks that other compilers and processors give the same bytes as the normal build.

`make check-clang` and `make check-arm` run it, and docs/reference/building.md describes them. Start
with `commands.py`, which lists what is compared.
"""
