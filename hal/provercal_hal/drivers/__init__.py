"""One driver for each part. A chip's driver is built on that chip's CircuitPython library."""

import contextlib
import os
import sys

# The libraries import Blinka, which may otherwise offer to run pip, and warns on standard output.
os.environ.setdefault("BLINKA_SKIP_DEPENDENCY_CHECK", "1")
with contextlib.redirect_stdout(sys.stderr):
    import busio  # noqa: F401
    import digitalio  # noqa: F401

# Hide numpy from the display's library. It would load numpy for a method that we do not use,
# which costs 15 MB and a pool of threads.
if "numpy" not in sys.modules:
    sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        import adafruit_sharpmemorydisplay  # noqa: F401
    finally:
        del sys.modules["numpy"]
