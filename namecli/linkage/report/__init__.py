"""The pages of `dedupe --report` and `join --report`: what was found, and what was learned.

`dedupe.py` and `join.py` each lay out one page. They share the spread of scores (`scores.py`), the
tables of records (`examples.py`) and the description of the model (`weights.py`).
"""

from namecli.linkage.report.dedupe import render_dedupe
from namecli.linkage.report.join import render_join

__all__ = ["render_dedupe", "render_join"]
