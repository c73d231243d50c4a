"""Where the files that ship with the product lie, and the one folder that it writes to."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA = APP_ROOT / "data"


def user_folder() -> Path:
    chosen = os.environ.get("SDVRP_DATA_DIR", "").strip()
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("sdvrp", False)
