"""Learns models from examples, for `namecli train` and `make models`.

Each kind of model has its own entry point:

- `scorer.py` fine-tunes the name model on a user's labelled pairs (`train scorer`).
- `etk/` learns blocking keys from groups of matching names (`train etk`).
- `pronunciation.py` learns a grapheme-to-phoneme model (`train pronunciation`), with the n-gram
  smoothing of `kneser_ney.py`.
- `variants/` trains the model of the hybrid variant generator. Only `make models` runs it.

`adam.py` is the optimiser that the networks share. The other modules serve `scorer.py` and the name
model's builder in `tools/builders/scorer/`.
"""
