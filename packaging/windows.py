"""Build Ganttry as a folder for 64-bit Windows that needs nothing installed, and zip it.

It runs on any system, with git, pip and micromamba. Python comes from conda-forge, in the version
that runs this script, and the libraries from PyPI.

    Ganttry/
        Ganttry.exe         the window, with no console
        cli/ganttry.exe     the command line
        plugins/            single-file plugins for all who use this folder
        python/             Python, pip, the libraries and Ganttry
"""

import argparse
import compileall
import io
import shutil
import subprocess
import sys
import tomllib
import zipfile
from fnmatch import fnmatchcase
from importlib.resources import files
from pathlib import Path
from py_compile import PycInvalidationMode
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"
LIBRARIES = [
    *PROJECT["dependencies"],
    "PySide6-Essentials==6.8.*",  # the tests can run on this one: later ones do not load in Wine 10
    "colorama",  # pip judges markers by the system that it runs on, and so leaves it out
    "pip",
]
_UNUSED = (
    *("bin", "conda-meta", "etc", "include", "lib", "libs", "Library", "Scripts", "share", "Tools"),
    *("*.pdb", "_test*.pyd", "_tkinter.pyd", "idlelib", "site-packages", "test", "tkinter"),
)
_UNUSED_DLLS = ("api-ms-*", "tcl*", "tk*")

_START = """\
import os
import sys
from pathlib import Path

# Another Python's settings must not reach the solvers' processes.
for name in [name for name in os.environ if name.startswith("PYTHON")]:
    del os.environ[name]
os.environ["PYTHONNOUSERSITE"] = "1"
os.environ.setdefault("GANTTRY_SHARED_PLUGINS", str(Path(sys.prefix).parent / "plugins"))

from ganttry.desktop.cli import main

main()
"""
_READ_ME = """\
Ganttry {version}

Unpack the whole folder, and double-click Ganttry.exe, or drop a plan on it.
The command line is cli\\ganttry.exe.

A plugin of a single .py file goes in the folder "plugins". One that is a package is installed with

    python\\python.exe -I -m pip install PACKAGE
"""


def build(folder: Path) -> None:
    """Python and the libraries of an earlier build stay, as long as the same ones are wanted."""
    python, wanted = folder / "python", "\n".join([f"# Python {PYTHON}", *LIBRARIES, ""])
    site, record = python / "Lib" / "site-packages", python / "requirements.txt"
    if not record.exists() or record.read_text() != wanted:
        if python.exists():
            shutil.rmtree(python)
        add_python(python)
        install(site, *LIBRARIES)
        precompile(python / "Lib")
        record.write_text(wanted)
    add_ganttry(site)
    precompile(site / "ganttry")
    add_launcher(folder / "Ganttry.exe", "w64.exe", r"python\pythonw.exe")
    add_launcher(folder / "cli" / "ganttry.exe", "t64.exe", r"..\python\python.exe")
    (folder / "plugins").mkdir(exist_ok=True)
    (folder / "Read me.txt").write_text(_READ_ME.format(version=PROJECT["version"]), newline="\r\n")


def add_python(target: Path) -> None:
    with TemporaryDirectory() as scratch:
        source = Path(scratch, "python")
        create = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(source)]
        wanted = ["--platform", "win-64", "--channel", "conda-forge", f"python={PYTHON}"]
        subprocess.run([*create, "--override-channels", *wanted], check=True)
        shutil.copytree(source, target, ignore=_unused)
        for library in (source / "Library" / "bin").glob("*.dll"):
            if not (target / library.name).exists() and not any(map(library.match, _UNUSED_DLLS)):
                shutil.copy(library, target / "DLLs")  # found there with no help from PATH


def _unused(_folder: str, names: list[str]) -> set[str]:
    """Whatever the system, `lib` is not `Lib`."""
    return {name for name in names if any(fnmatchcase(name, each) for each in _UNUSED)}


def add_ganttry(site: Path) -> None:
    """From the files that git knows, so that nothing left over from an earlier build gets in."""
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, encoding="utf-8")
    for earlier in site.glob("ganttry*"):
        shutil.rmtree(earlier)
    with TemporaryDirectory() as scratch:
        for name in filter(None, listed.split("\0")):
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, Path(scratch, name))
        install(site, "--no-deps", scratch)
    for record in site.glob("ganttry-*/direct_url.json"):
        record.unlink()


def install(site: Path, *requirements: str) -> None:
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--target", str(site)]
    for_windows = ["--platform", "win_amd64", "--only-binary", ":all:"]
    subprocess.run([*pip, *for_windows, *requirements], check=True)
    shutil.rmtree(site / "bin", ignore_errors=True)  # scripts for the system that builds


def precompile(folder: Path) -> None:
    """The folder may be read-only where it is used, and unzipping changes the files' times."""
    mode = PycInvalidationMode.CHECKED_HASH
    compileall.compile_dir(folder, quiet=2, workers=0, invalidation_mode=mode, stripdir=str(folder))


def add_launcher(target: Path, launcher: str, python: str) -> None:
    """As pip makes its own: a small program, a line that names Python, and a zipped script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", _START)
    program = files("pip._vendor.distlib").joinpath(launcher).read_bytes()
    line = f"#!<launcher_dir>\\{python} -I\r\n".encode()
    target.parent.mkdir(exist_ok=True)
    target.write_bytes(program + line + script.getvalue())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("out", nargs="?", type=Path, default=ROOT / "dist", help="default: dist")
    parser.add_argument("--no-zip", action="store_true", help="build just the folder")
    arguments = parser.parse_args()
    out = arguments.out.resolve()
    build(out / "Ganttry")
    if not arguments.no_zip:
        name = out / f"Ganttry-{PROJECT['version']}-windows"
        print(shutil.make_archive(str(name), "zip", out, "Ganttry"))


if __name__ == "__main__":
    main()
