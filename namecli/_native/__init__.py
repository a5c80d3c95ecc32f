"""The compiled inner loops. `core.pyi` documents them."""

import sys

# In a checkout, `python -m namecli` imports the sources, which hold no compiled module. This lets
# it find the one that `pip install .` built.
__path__ += [f"{folder}/namecli/_native" for folder in sys.path if folder.endswith("-packages")]
