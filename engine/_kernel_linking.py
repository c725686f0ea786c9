"""Compiling an entry point with all its kernels as one unit.

Left alone, numba optimises each kernel together with all that it calls, and makes machine code of
the lot, once for every level of the call graph. Here a kernel that is only called stays as it was
translated, and the entry point takes them all in and is optimised once.
"""

from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _NoEnvironment:
    """A code generator for code that is never run by itself, and so has nothing to set."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, name: str, environment: Any) -> None:
        return


class _Part(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _NoEnvironment(self._codegen)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _get_module_for_linking(self) -> Any:
        """For a caller that is no kernel: a copy that is whole, and may be linked many times."""
        module = _linked(self._final_module.clone(), self, binding.Linkage.linkonce_odr)
        for name in _defined(module):
            module.get_function(name).linkage = binding.Linkage.linkonce_odr
        return module


class _Whole(JITCodeLibrary):
    def finalize(self) -> None:
        _linked(self._final_module, self, binding.Linkage.internal)
        self._linking_libraries: list[Any] = []
        super().finalize()


def _linked(module: Any, root: Any, linkage: Any) -> Any:
    """The module with all that its library calls, each part once."""
    own, parts, others = _defined(module), [root], list[Any]()
    for part in parts:
        for library in part._linking_libraries:
            found = parts if isinstance(library, _Part) else others
            if library not in found:
                found.append(library)
    for part in parts[1:]:
        module.link_in(part._final_module, preserve=True)
    for library in others:
        if hasattr(library, "_reload_init"):  # not in numba 0.62, the last for Intel Macs
            root._reload_init.update(library._reload_init)
        module.link_in(library._get_module_for_linking(), preserve=True)
    for name in _defined(module) - own:
        module.get_function(name).linkage = linkage
    return module


def _defined(module: Any) -> set[str]:
    public = (binding.Linkage.external, binding.Linkage.linkonce_odr)
    return {f.name for f in module.functions if not f.is_declaration and f.linkage in public}


class CalleeCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Part(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class EntryCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Whole(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
