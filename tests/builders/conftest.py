import sys

from helpers import ROOT

sys.path.append(str(ROOT))  # `tools` is not installed with the package
