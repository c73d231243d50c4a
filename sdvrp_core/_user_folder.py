"""The one folder that the product writes its own files to."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    chosen = os.environ.get("SDVRP_DATA_DIR", "").strip()
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("sdvrp", False)
