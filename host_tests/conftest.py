import gc
import os

from hypothesis import HealthCheck, settings

pytest_plugins = [
    "support.command",
    "support.unix_port",
    "support.firmware",
    "support.board",
    "support.lamp",
    "support.left_out",
]

# Blinka would otherwise offer to install packages when `board` is imported.
os.environ.setdefault("BLINKA_SKIP_DEPENDENCY_CHECK", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command line does.

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_finish():
    # A simulated board's `gc.collect()` can run the host's. Freezing spares each such call a walk
    # through all the collected tests, which would slow every `Parallel` by about 0.5 s.
    gc.collect()
    gc.freeze()
