"""A plugin's files, and what they state, found without running any of them."""

import ast
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from .folders import plugin_folders
from .plugin import USER_PREFIX


def source_of(module: str) -> Path | None:
    """The module's Python file, if it has one."""
    if module.startswith(USER_PREFIX):
        files = [folder / f"{module.removeprefix(USER_PREFIX)}.py" for folder in plugin_folders()]
        return next(filter(Path.exists, files), files[0])
    top, *inner = module.split(".")
    for root in _roots(top):
        path = root.joinpath(*inner)
        for file in (path / "__init__.py", path.with_suffix(".py")):
            if file.is_file():
                return file
    return None


def files_of(module: str) -> list[Path]:
    """The code of the whole package that the module is in, or a single file and its helpers."""
    if module.startswith(USER_PREFIX) and (file := source_of(module)):
        return [file, *sorted(file.parent.glob("_*.py"))]
    return [
        file
        for root in _roots(module.partition(".")[0])
        for file in (sorted(root.rglob("*")) if root.is_dir() else [root])
        if file.suffix in (".py", ".so", ".pyd", ".dll", ".dylib")
    ]


def constants_of(module: str) -> dict[str, object]:
    """The literal values that the module gives to names at its top level."""
    constants: dict[str, object] = {}
    with suppress(OSError, SyntaxError, ValueError):
        file = source_of(module)
        for statement in ast.parse(file.read_bytes() if file else "").body:
            match statement:
                case ast.Assign([ast.Name(name)], ast.Constant(value)) | ast.AnnAssign(
                    ast.Name(name), _, ast.Constant(value)
                ):
                    constants[name] = value
    return constants


def _roots(top: str) -> list[Path]:
    try:
        spec = find_spec(top)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    if spec.submodule_search_locations:
        return list(map(Path, spec.submodule_search_locations))
    return [Path(spec.origin)] if spec.origin else []
