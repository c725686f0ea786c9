"""Teaching numba to pass a named tuple of arrays as one pointer.

By value, a dozen arrays are nearly a hundred machine words at every call, which is slow to run
and slower to compile.
"""

import operator
from typing import Any

from numba.core import cgutils, types
from numba.core.imputils import lower_builtin, lower_getattr_generic
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
)
from numba.extending import models, register_model, type_callable

from .kernels import by_bare_reference, by_reference


class Reference(types.Type):
    def __init__(self, target: Any, is_bare: bool) -> None:
        self.target, self.is_bare = target, is_bare
        super().__init__(name=f"Reference({target}, {is_bare})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return f"{self.target.instance_class.__name__}Reference{self.is_bare:d}", ()

    def member(self, name: str) -> Any:
        """A named tuple inside another is a reference too."""
        kind = self.target[self.target.fields.index(name)]
        if self.is_bare and isinstance(kind, types.Array) and (kind.ndim, kind.layout) == (1, "C"):
            return Rows(kind)
        return Reference(kind, self.is_bare) if isinstance(kind, types.BaseNamedTuple) else kind


class Rows(types.Type):
    """A pointer to an array, which is indexed without the test for counting from the end."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"Rows({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[Any]]:
        return "Rows", (self.target.dtype,)


@register_model(Rows)
@register_model(Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference | Rows) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _Attributes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.member(name) if name in reference.target.fields else None


@lower_getattr_generic(Reference)
def _member(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    is_pointer = isinstance(reference.member(name), Reference | Rows)
    return address if is_pointer else builder.load(address)


@infer_global(operator.getitem)
class _Indexing(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        rows, index, *stored = arguments
        if not (isinstance(rows, Rows) and isinstance(index, types.Integer)):
            return None
        row = rows.target.dtype
        return types.none(rows, types.intp, row) if stored else row(rows, types.intp)


@infer_global(operator.setitem)
class _Storing(_Indexing):
    pass


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return types.intp(*arguments) if isinstance(arguments[0], Rows) else None


def _field(context: Any, builder: Any, rows: Rows, pointer: Any, name: str) -> Any:
    position = context.data_model_manager[rows.target].get_field_position(name)
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, position))


@lower_builtin(len, Rows)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _field(context, builder, signature.args[0], arguments[0], "nitems")


@lower_builtin(operator.getitem, Rows, types.Integer)
@lower_builtin(operator.setitem, Rows, types.Integer, types.Any)
def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows, (pointer, index, *stored) = signature.args[0], arguments
    address = builder.gep(_field(context, builder, rows, pointer, "data"), [index], inbounds=True)
    if stored:
        return context.pack_value(builder, rows.target.dtype, stored[0], address)
    return context.unpack_value(builder, rows.target.dtype, address)


def _teach(function: Any, is_bare: bool) -> None:
    """As a built-in, since the copy must be in the caller's own frame."""

    @type_callable(function)
    def type_of(context: Any) -> Any:
        return lambda value: Reference(value, is_bare)

    @lower_builtin(function, types.BaseNamedTuple)
    def address_of(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])


_teach(by_reference, is_bare=False)
_teach(by_bare_reference, is_bare=True)
