"""Measurements beside peers. `python -m benchmarks` runs all; each module also runs alone."""

import sys
from pathlib import Path

# The benchmarks boot firmware as the tests do.
sys.path.append(str(Path(__file__).resolve().parents[1] / "host_tests"))
