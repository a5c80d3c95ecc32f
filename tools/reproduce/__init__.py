"""`make reproduce`: recomputes the accuracy figures of the manual, and the papers' tables.

Each module that `__main__.py` lists has a `run(data)` that prints its tables as Markdown.
docs/papers.md discusses the papers, and docs/model-card.md describes the data folder.
"""
