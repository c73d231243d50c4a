"""What commit 5ed4c10 offered and stored. These tests pass on that commit too."""

from pathlib import Path

HERE = Path(__file__).parent
DAY = sorted((HERE / "day").glob("*.csv"))  # synthetic; it fills every column and setting
