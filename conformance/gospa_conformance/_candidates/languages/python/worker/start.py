"""The script that starts the worker, under a name that no module of a user's will have."""

import importlib.util
import os
import sys
from typing import Any

if __name__ == "__main__":
    if sys.version_info < (3, 8):  # noqa: UP036
        sys.exit("--python must name Python 3.8 or later")
    folder = os.path.dirname(os.path.realpath(__file__))
    sys.path[:] = [path for path in sys.path if path != folder]
    spec: Any = importlib.util.spec_from_file_location("_gospa_worker", f"{folder}/__init__.py")
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    importlib.import_module(f"{spec.name}.serving").serve()
