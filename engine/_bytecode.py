"""Compiling Ganttry's own source, as pip does for all but an editable installation."""

import compileall
import sys
from pathlib import Path

_PACKAGES = ("engine", "plugins", "desktop")


def compile_source() -> None:
    """Where Python is told not to keep bytecode, as in many containers, every solver's process
    would otherwise compile it anew, which takes half a second. A read-only folder is no error."""
    for package in _PACKAGES if sys.dont_write_bytecode else ():
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)


if __name__ == "__main__":
    compile_source()
