"""The default method of `variants`: candidates from several sources, ranked by a learned model.

Bhagat and Hovy (2007) leave such a combination as future work. Start with `method.py`, which runs
these steps on a batch of words:

1. `sources.py` proposes a few hundred candidates for each word.
2. `candidates.py` removes duplicates, and keeps a shortlist by a cheap linear pre-ranker.
3. `features.py` computes the features of each shortlisted candidate.
4. `ranker.py` turns the features into log-odds with a small neural network.
5. `boosts.py` adds fixed boosts, mostly for common names.

`model.py` holds the learned parameters, which `namecli.training.variants` fits. `rewrites.py` has
the spelling rules, and `embeddings.py` is the bridge to the name model.
"""
