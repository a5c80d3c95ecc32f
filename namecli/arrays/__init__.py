"""Arrays that several packages exchange, and the helpers that work on them."""
