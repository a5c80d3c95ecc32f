"""Clerical review: `--review` asks a person about doubtful pairs, and `--labels` takes the answers.

`doubts.py` chooses the pairs, and `sheet.py` lays them out. `labels.py` reads the answers, checks
them for contradictions and finds their rows. They bind those pairs, and `adjusting.py` corrects the
weights by them.
"""
