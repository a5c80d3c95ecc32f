"""What the `make` targets run. Its folders share `data.py` and `printing.py`, and nothing else."""
