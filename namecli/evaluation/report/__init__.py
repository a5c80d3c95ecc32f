"""The page that `evaluate --report` writes: `review` finds its facts, and `page` sets them."""
