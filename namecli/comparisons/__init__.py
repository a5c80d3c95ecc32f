"""`--evidence`: what the other columns of two rows say about whether they are one party."""
