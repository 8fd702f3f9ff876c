"""A SIMD vector for kernels. LLVM splits it into whatever registers the processor has.

Numba's own vectoriser widens small integers and keeps nothing in registers between stages.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

VECTOR_BYTES = 256
"""Four AVX-512 registers: enough independent work to hide the latency of max-then-add."""


class Lanes(types.Type):
    """The numba type of one vector of integers."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.count = VECTOR_BYTES * 8 // dtype.bitwidth
        super().__init__(f"Lanes({dtype} x {self.count})")

    def vector(self, bits: int = 0) -> Any:
        return ir.VectorType(ir.IntType(bits or self.dtype.bitwidth), self.count)


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, lanes.vector())


def _address(context: Any, builder: Any, signature: Any, args: Any, vector: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    return builder.bitcast(builder.gep(array.data, [args[1]]), vector.as_pointer())


def _broadcast(builder: Any, lanes: Lanes, scalar: Any) -> Any:
    first = builder.insert_element(lanes.vector()(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, lanes.vector(32)(None))


@intrinsic
def load(_: Any, array: Any, offset: Any) -> Any:
    """The vector that starts at `array[offset]`. Nothing checks the bounds."""
    lanes = Lanes(array.dtype)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args, lanes.vector()), align=1)

    return lanes(array, types.intp), emit


@intrinsic
def store(_: Any, array: Any, offset: Any, lanes: Any) -> Any:
    """Write a vector from `array[offset]` on."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args, args[2].type), align=1)

    return types.void(array, types.intp, lanes), emit


@intrinsic
def accumulate(_: Any, totals: Any, offset: Any, lanes: Any) -> Any:
    """Add a vector of non-negative values to the wider `totals`, from `offset` on."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        wide = lanes.vector(totals.dtype.bitwidth)
        address = _address(context, builder, signature, args, wide)
        values = args[2] if args[2].type == wide else builder.zext(args[2], wide)
        builder.store(builder.add(builder.load(address, align=1), values), address, align=1)

    return types.void(totals, types.intp, lanes), emit


@intrinsic
def splat(_: Any, scalar: Any) -> Any:
    """A vector with the scalar in every lane."""
    lanes = Lanes(scalar)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _broadcast(builder, lanes, args[0])

    return lanes(scalar), emit


@intrinsic
def join(_: Any, low: Any, high: Any, boundary: Any) -> Any:
    """The lanes below `boundary` from `low`, and the others from `high`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        numbers = low.vector()(list(range(low.count)))
        limit = _broadcast(builder, low, context.cast(builder, args[2], types.intp, low.dtype))
        return builder.select(builder.icmp_unsigned("<", numbers, limit), args[0], args[1])

    return low(low, high, types.intp), emit


@intrinsic
def maximum(_: Any, left: Any, right: Any) -> Any:
    """The larger value in each lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        compare = builder.icmp_signed if left.dtype.signed else builder.icmp_unsigned
        return builder.select(compare(">", *args), *args)

    return left(left, right), emit


@intrinsic
def add(_: Any, left: Any, right: Any) -> Any:
    """The sum in each lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.add(*args)

    return left(left, right), emit
