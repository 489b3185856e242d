"""Compiles a recorded formula with LLVM, through the llvmlite that comes with Numba.

The code fills tables row by row, a vector of columns at a time. Each step is placed in the outermost loop that it
can be, so what a row shares is worked out once.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from typing import NamedTuple

import llvmlite.binding as llvm
from llvmlite import ir

from .call import Header
from .graph import COMPARISONS, Kind, Node, Varies

_FIRST_ARRAY = len(Header._fields)
_WORD = ir.IntType(64)
_BYTE = ir.IntType(8)
_LANE_NUMBER = ir.IntType(32)
_TYPES: dict[Kind, ir.Type] = {"bool": ir.IntType(1), "float32": ir.FloatType(), "float64": ir.DoubleType()}
_ARITHMETIC = {"add": "fadd", "subtract": "fsub", "multiply": "fmul", "divide": "fdiv"}
_LOGIC = {"bitwise_and": "and_", "bitwise_or": "or_"}
_PICKS_FIRST_IF = {"minimum": "<", "maximum": ">"}
_INTRINSICS = {"sqrt": "sqrt", "absolute": "fabs", "rint": "rint", "floor": "floor"}
_MAY_FUSE_MULTIPLY_AND_ADD = ("contract",)


class MachineCode(NamedTuple):
    """`run(words, numbers)` takes two packed buffers, and releases the GIL.

    The words are those of `Header`, the address and the bytes a row of each input array, and then the address of
    each result. The numbers are the inputs that never vary. There must be a vector of columns at least.
    """

    run: Callable[[bytes, bytes], None]
    engine: llvm.ExecutionEngine
    """Owns the memory that the code lies in."""


def compile_formula(results: Sequence[Node], *, array_count: int, lanes: int, by_runs: bool) -> MachineCode:
    """For this machine's processor. With `by_runs` the results are flat, and each run of columns has its own row."""
    module = _Writer(array_count=array_count, lanes=lanes, by_runs=by_runs).written(results)
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine = target.create_target_machine(cpu=llvm.get_host_cpu_name(), features=_cpu_features(), opt=2, jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(str(module)), machine)
    engine.finalize_object()
    signature = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p)
    return MachineCode(run=signature(engine.get_function_address("fill")), engine=engine)


def _cpu_features() -> str:
    try:
        return llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system.
        return ""


class _Writer:
    """Holds a builder for the code before the loops, one for the loop over rows, and one for that over columns."""

    def __init__(self, *, array_count: int, lanes: int, by_runs: bool) -> None:
        self._array_count = array_count
        self._lanes = lanes
        self._module = ir.Module()
        signature = ir.FunctionType(ir.VoidType(), [_WORD.as_pointer(), _TYPES["float64"].as_pointer()])
        self._function = ir.Function(self._module, signature, "fill")
        self._words, self._numbers = self._function.args
        self._builders = {varies: ir.IRBuilder(self._function.append_basic_block()) for varies in Varies}
        self._written: dict[tuple[object, ...], ir.Value] = {}
        self._values: dict[int, ir.Value] = {}

        self._by_runs = by_runs
        self._header = Header._make(self._word(place) for place in range(_FIRST_ARRAY))
        by_row = self._builders[Varies.BY_ROW]
        self._run = by_row.phi(_WORD)
        if by_runs:
            self._row = self._entry(self._header.rows_of_runs, self._run)
            self._first_column = self._entry(self._header.bounds_of_runs, self._run)
            self._column_stop = self._entry(self._header.bounds_of_runs, by_row.add(self._run, _WORD(1)))
        else:
            self._row = self._run
            self._first_column = _WORD(0)
            self._column_stop = self._header.columns
        by_column = self._builders[Varies.BY_COLUMN]
        self._next_column = by_column.phi(_WORD)
        # The last vector of a row overlaps the one before, so that none runs off the end.
        last = self._builders[Varies.NEVER].sub(self._header.columns, _WORD(lanes))
        self._column = by_column.select(by_column.icmp_signed("<", self._next_column, last), self._next_column, last)

    def written(self, results: Sequence[Node]) -> ir.Module:
        for place, result in enumerate(results):
            self._store(result, address=self._word(_FIRST_ARRAY + 2 * self._array_count + place))
        self._close_loops()
        return self._module

    def _close_loops(self) -> None:
        before, by_row, by_column = self._builders.values()
        after_row = ir.IRBuilder(self._function.append_basic_block())
        after_all = ir.IRBuilder(self._function.append_basic_block())
        before.branch(by_row.block)
        by_row.branch(by_column.block)

        column = by_column.add(self._next_column, _WORD(self._lanes))
        by_column.cbranch(by_column.icmp_signed("<", column, self._column_stop), by_column.block, after_row.block)
        self._next_column.add_incoming(self._first_column, by_row.block)
        self._next_column.add_incoming(column, by_column.block)

        run = after_row.add(self._run, _WORD(1))
        after_row.cbranch(after_row.icmp_signed("<", run, self._header.runs), by_row.block, after_all.block)
        self._run.add_incoming(_WORD(0), before.block)
        self._run.add_incoming(run, after_row.block)
        after_all.ret_void()

    def _word(self, place: int) -> ir.Value:
        builder = self._builders[Varies.NEVER]
        return builder.load(builder.gep(self._words, [_WORD(place)]), align=1)

    def _store(self, result: Node, *, address: ir.Value) -> None:
        builder = self._builders[Varies.BY_COLUMN]
        vector = self._operand(result, Varies.BY_COLUMN)
        if result.kind == "bool":
            vector = builder.zext(vector, ir.VectorType(_BYTE, self._lanes))
        row_start = _WORD(0) if self._by_runs else builder.mul(self._row, self._header.columns)
        offset = builder.mul(builder.add(row_start, self._column), _WORD(result.dtype.itemsize))
        pointer = builder.inttoptr(builder.add(address, offset), vector.type.as_pointer())
        if self._by_runs:
            vector = builder.select(self._is_in_an_earlier_run(), builder.load(pointer, align=1), vector)
        builder.store(vector, pointer, align=1)

    def _is_in_an_earlier_run(self) -> ir.Value:
        """For each lane. Those must be left as they are. Lanes of a later run will be written over in their turn."""
        builder = self._builders[Varies.BY_COLUMN]
        earlier_lanes = builder.sub(self._next_column, self._column)
        limit = self._in_every_lane(builder, builder.trunc(earlier_lanes, _LANE_NUMBER))
        return builder.icmp_signed("<", ir.Constant(limit.type, list(map(_LANE_NUMBER, range(self._lanes)))), limit)

    def _entry(self, address: ir.Value, index: ir.Value) -> ir.Value:
        """Of an array of words."""
        builder = self._builders[Varies.BY_ROW]
        return builder.load(builder.gep(builder.inttoptr(address, _WORD.as_pointer()), [index]))

    def _in_every_lane(self, builder: ir.IRBuilder, value: ir.Value) -> ir.Value:
        empty = ir.Constant(ir.VectorType(value.type, self._lanes), ir.Undefined)
        in_first_lane = builder.insert_element(empty, value, _LANE_NUMBER(0))
        all_from_first = ir.Constant(ir.VectorType(_LANE_NUMBER, self._lanes), None)
        return builder.shuffle_vector(in_first_lane, empty, all_from_first)

    def _type(self, kind: Kind, varies: Varies) -> ir.Type:
        return ir.VectorType(_TYPES[kind], self._lanes) if varies == Varies.BY_COLUMN else _TYPES[kind]

    def _operand(self, node: Node, user_varies: Varies) -> ir.Value:
        """Its value, repeated in every lane if a vector needs it."""
        value = self._value(node)
        if user_varies != Varies.BY_COLUMN or node.varies == Varies.BY_COLUMN:
            return value
        key = ("in every lane", id(value))
        if key not in self._written:
            self._written[key] = self._in_every_lane(self._builders[node.varies], value)
        return self._written[key]

    def _value(self, node: Node) -> ir.Value:
        """A step that the formula takes twice is written once."""
        if id(node) not in self._values:
            operands = [self._operand(operand, node.varies) for operand in node.operands]
            key = (node.operation, node.kind, node.varies, node.number, *map(id, operands))
            if key not in self._written:
                self._written[key] = self._write(node, operands)
            self._values[id(node)] = self._written[key]
        return self._values[id(node)]

    def _write(self, node: Node, operands: list[ir.Value]) -> ir.Value:
        builder = self._builders[node.varies]
        operation = node.operation
        own_type = self._type(node.kind, node.varies)
        if operation == "constant":
            return own_type(int(node.number) if node.kind == "bool" else float(node.number))
        if operation == "input":
            return self._load(node)
        if operation == "where":
            return builder.select(*operands)
        if operation in _ARITHMETIC:
            return getattr(builder, _ARITHMETIC[operation])(*operands, flags=_MAY_FUSE_MULTIPLY_AND_ADD)
        if operation in _LOGIC:
            return getattr(builder, _LOGIC[operation])(*operands)
        if operation in _PICKS_FIRST_IF:
            return builder.select(builder.fcmp_ordered(_PICKS_FIRST_IF[operation], *operands), *operands)
        if operation in _INTRINSICS:
            return builder.call(self._intrinsic(node), operands)

        takes_flags = node.operands[0].kind == "bool"
        if operation in COMPARISONS:
            compare = builder.icmp_unsigned if takes_flags else builder.fcmp_ordered
            return compare(COMPARISONS[operation], *operands)
        convert = builder.uitofp if takes_flags else builder.fptrunc if node.kind == "float32" else builder.fpext
        return convert(operands[0], own_type)

    def _load(self, node: Node) -> ir.Value:
        builder = self._builders[node.varies]
        place = int(node.number)
        if node.varies == Varies.NEVER:
            return builder.load(builder.gep(self._numbers, [_WORD(place)]), align=1)
        by_row = self._builders[Varies.BY_ROW]
        word = _FIRST_ARRAY + 2 * place
        address = by_row.add(self._word(word), by_row.mul(self._row, self._word(word + 1)))
        if node.varies == Varies.BY_COLUMN:
            address = builder.add(address, builder.mul(self._column, _WORD(node.dtype.itemsize)))
        return builder.load(builder.inttoptr(address, self._type(node.kind, node.varies).as_pointer()), align=1)

    def _intrinsic(self, node: Node) -> ir.Function:
        lanes = f"v{self._lanes}" if node.varies == Varies.BY_COLUMN else ""
        name = f"llvm.{_INTRINSICS[node.operation]}.{lanes}f{8 * node.dtype.itemsize}"
        own_type = self._type(node.kind, node.varies)
        return self._module.globals.get(name) or ir.Function(self._module, ir.FunctionType(own_type, [own_type]), name)
