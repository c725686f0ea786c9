import gc
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import HealthCheck, settings

from ganttry.engine._bytecode import compile_source
from support.plugins import outside_plugins

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # where that platform knows of no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

gc.set_threshold(100_000)  # as the command line does

USER_FOLDERS = (
    "XDG_CONFIG_HOME",
    "XDG_CACHE_HOME",
    "XDG_STATE_HOME",
    "WIN_PD_OVERRIDE_LOCAL_APPDATA",
)
_nobody = TemporaryDirectory(prefix="ganttry-tests-")  # tests list plugins as they are collected
os.environ.update(dict.fromkeys(USER_FOLDERS, _nobody.name))

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def user_folders(monkeypatch):
    """Each test, and every process that it starts, has empty folders in place of the user's."""
    with TemporaryDirectory(dir=_nobody.name, ignore_cleanup_errors=True) as folder:
        for name in USER_FOLDERS:
            monkeypatch.setenv(name, folder)
        yield Path(folder)


@pytest.fixture
def outside(tmp_path, monkeypatch, user_folders):
    """Installs outside plugins, which the registry finds at its next `reload`."""
    with outside_plugins(tmp_path / "site", monkeypatch) as installer:
        yield installer


def pytest_configure(config):
    """The tests start many processes."""
    if not hasattr(config, "workerinput"):
        compile_source()


def pytest_collection_finish():
    """No later collection of garbage need go through the modules and the tests."""
    gc.freeze()


def pytest_unconfigure():
    _nobody.cleanup()


@pytest.fixture
def data_folder():
    """The public benchmark files, which are not part of the project."""
    folder = Path(os.environ.get("GANTTRY_DATA", ""), "jsp").parent
    if not (folder / "jsp").is_dir():
        pytest.skip("set GANTTRY_DATA to a folder of benchmark files (jsp/, fjsp/, ...)")
    return folder
