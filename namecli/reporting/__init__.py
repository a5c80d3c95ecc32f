"""What the pages of `--report` share: the frame and escaping (`page.py`), and SVG (`charts.py`)."""
