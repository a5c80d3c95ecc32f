"""`make reproduce`: the papers' tables, rebuilt with namecli. docs/papers.md discusses them."""
