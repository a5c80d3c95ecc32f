"""The page of `evaluate --report`. `review.py` computes its content, and `page.py` renders it."""
