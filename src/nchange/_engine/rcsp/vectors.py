"""The grid's one hot step as vector instructions. LLVM's own loops start too slowly for it."""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

VECTOR = 16


@extending.intrinsic  # type: ignore[untyped-decorator]
def relax(context: Any, cells: Any, here: Any, there: Any, cost: Any) -> Any:
    """In a kernel: lower VECTOR int32 cells from `here` to those from `there`, plus `cost`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        vector = ir.VectorType(ir.IntType(32), VECTOR)

        def pointer(index: Any) -> Any:
            for lane in (0, VECTOR - 1) if context.enable_boundscheck else ():
                cgutils.do_boundscheck(
                    context, builder, builder.add(index, index.type(lane)), array.nitems
                )
            return builder.bitcast(builder.gep(array.data, [index]), vector.as_pointer())

        costs = vector(ir.Undefined)
        for lane in range(VECTOR):
            costs = builder.insert_element(costs, arguments[3], ir.IntType(32)(lane))
        old = builder.load(pointer(arguments[1]), align=4)
        new = builder.add(builder.load(pointer(arguments[2]), align=4), costs)
        lower = builder.select(builder.icmp_signed("<", new, old), new, old)
        builder.store(lower, pointer(arguments[1]), align=4)
        return context.get_dummy_value()

    return types.void(cells, types.intp, types.intp, types.int32), generate
