"""Index and model files, and the reference list that an index holds."""
