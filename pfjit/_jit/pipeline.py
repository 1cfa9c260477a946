"""Spares the compiler the work that pfjit's kernels do not need.

Numba optimises every function and emits its machine code, and then does both again inside each
caller. An inner step only ever runs inlined, so here it stays LLVM code until a kernel takes it in.
Nor is the long wrapper that unpacks a kernel's arguments optimised, as it only calls into Python.
"""

from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from pfjit._memory import collector_paused

_WRAPPER_PREFIX = "_ZN7cpython"
# Older versions of llvmlite put a function's attribute on its return value.
_CAN_MARK_FUNCTIONS = numba.version_info.short >= (0, 68)


class _PartOfModule:
    """Stands in for an LLVM module, with only some of its functions."""

    def __init__(self, module: Any, functions: list[Any]) -> None:
        self._module, self.functions = module, functions

    def __getattr__(self, name: str) -> Any:
        return getattr(self._module, name)


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Leave out the wrapper, and the functions that are only declared."""
        module.data_layout = self._codegen._data_layout
        wanted = []
        for function in module.functions:
            if _CAN_MARK_FUNCTIONS and function.name.startswith(_WRAPPER_PREFIX):
                function.add_function_attribute("noinline")
                function.add_function_attribute("optnone")
            elif not function.is_declaration:
                wanted.append(function)
        super()._optimize_functions(_PartOfModule(module, wanted))


class _InnerLibrary(_KernelLibrary):
    def _optimize_final_module(self) -> None:
        """Leave that to the kernel."""

    def _finalize_final_module(self) -> None:
        """Emit no machine code."""
        self._finalize_dynamic_globals()
        self._finalized = True


class KernelCompiler(Compiler):  # type: ignore[misc]
    """Compiles a kernel."""

    def compile_extra(self, function: Any) -> Any:
        """Return the compiled function."""
        self.state.library = _KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        with collector_paused():
            return super().compile_extra(function)


class InnerCompiler(Compiler):  # type: ignore[misc]
    """Compiles an inner step as far as LLVM code."""

    def compile_extra(self, function: Any) -> Any:
        """Return the compiled function, which only other compiled functions can call."""
        context = self.state.targetctx
        self.state.library = _InnerLibrary(context.codegen(), function.__qualname__)
        self.state.flags.no_compile = True
        compiled = super().compile_extra(function)
        key = object()  # Callers look a function up by its entry point.
        context.insert_user_function(key, compiled.fndesc, [compiled.library])
        return compiled._replace(entry_point=key)
