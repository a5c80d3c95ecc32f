"""The name scorer: how likely two cells are to name the same person or organisation."""
