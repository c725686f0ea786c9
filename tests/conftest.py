import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture
def data_folder():
    """The public benchmark files, which are not part of the project."""
    folder = Path(os.environ.get("GANTTRY_DATA", ""), "jsp").parent
    if not (folder / "jsp").is_dir():
        pytest.skip("set GANTTRY_DATA to a folder of benchmark files (jsp/, fjsp/, ...)")
    return folder
