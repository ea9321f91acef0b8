import { allocate, elementCount } from '../../../src/core/data/dtype';
import { ScopeError } from '../../../src/core/data/errors';
import { localCopy } from '../../../src/core/data/values';
import type { CopyRequest, CppType } from '../../../src/core/inspect/inspector';
import {
  array,
  double,
  FakeProgram,
  int,
  long,
  pointer,
  struct,
  template,
  vector
} from '../inspect/read/fake';

/** Holds every request to what the bridge accepts, and copies packed bools too. */
class StrictProgram extends FakeProgram {
  override bytes(address: number, length: number) {
    requireIntegers(address, length);
    return super.bytes(address, length);
  }

  override mapped(address: number, length: number) {
    requireIntegers(address, length);
    return super.mapped(address, length);
  }

  override async copy(request: CopyRequest) {
    const { scalar, dtype, shape, blocks } = request;
    const count = elementCount(shape);
    requireIntegers(...shape);
    for (const { at, shape } of blocks) {
      requireIntegers(at, ...shape, count - at - elementCount(shape));
    }
    if (!blocks.every(block => [block.address, ...block.strides].every(Number.isInteger))) {
      throw new Error(`A block has no whole address or stride: ${JSON.stringify(blocks)}`);
    }
    if (scalar === 'bit') {
      const data = allocate(dtype, count);
      for (const { address, at, shape, strides } of blocks) {
        for (let index = 0; index < elementCount(shape); index++) {
          const bit = address + index * (strides.at(-1) ?? 0);
          data[at + index] = ((await super.bytes(Math.floor(bit / 8), 1))[0] >> (bit % 8)) & 1;
        }
      }
      return localCopy(dtype, shape, data);
    }
    if (!['float64', 'int32', 'int64'].includes(scalar)) {
      throw new ScopeError('unavailable', `This program has no ${scalar}.`);
    }
    return super.copy(request);
  }
}

function requireIntegers(...numbers: number[]) {
  if (!numbers.every(number => Number.isInteger(number) && number >= 0)) {
    throw new Error(`The bridge was asked for ${numbers}.`);
  }
}

export const program = new StrictProgram();

/** By name: the numbers that a value holds, and the addresses that it and its parts lie between. */
export const containers = new Map<string, { values: number[]; from: number; to: number }>();

const words = (...values: (number | bigint)[]) => program.store(long, values);
const bitsOf = (value: number) => new BigInt64Array(Float64Array.of(value).buffer)[0];
const doubles = pointer(double);

/** `build` stores the parts, given the object's address, and returns the object's words. */
function define(name: string, type: CppType, values: number[], build: (self: number) => number[]) {
  const from = program.define(name, type, undefined);
  build(from).forEach((word, at) => program.poke(from + 8 * at, word));
  containers.set(name, { values, from, to: words() });
}

const SIX = [1, 2, 3, 4, 5, 6];
const six = () => program.store(double, SIX);
const range = (start: number, bytes: number) => [start, start + bytes, start + bytes];
const nodesOf = (links: number) => [1, 2, 3].map(n => words(...Array(links).fill(0), bitsOf(n)));
const link = (node: number, ...links: number[]) =>
  links.forEach((word, at) => program.poke(node + 8 * at, word));

define('v', vector(double), SIX, () => range(six(), 48));
define('llvm_v', vector(double, 'libc++'), SIX, () => range(six(), 48));
// Enough rows for the shortcut that many rows take.
define('rows', vector(vector(double)), Array(18).fill(SIX).flat(), () =>
  range(words(...Array(18).fill(range(six(), 48)).flat()), 18 * 24)
);
define('p', doubles, [], () => [six()]);
define('pp', pointer(doubles), [], () => [words(six(), six())]);
define('n', long, [2], () => [2]);

const bool = { ...int, id: 'bool', name: 'bool' };
const bit = struct('_Bit_iterator', { _M_p: pointer(long), _M_offset: long });
const bitImpl = struct('Impl', { _M_start: bit, _M_finish: bit, _M_end_of_storage: doubles });
define('bits', template('std::vector', [bool], { _M_impl: bitImpl }), [1, 0, 1], () => {
  const start = words(5);
  return [start, 0, start, 3, start + 8];
});
const llvmBits = { __begin_: pointer(long), __size_: long, __cap_: long };
define('llvm_bits', template('std::__1::vector', [bool], llvmBits), [1, 0, 1], () => [
  words(5),
  3,
  1
]);

const edge = struct('_Deque_iterator', {
  _M_cur: doubles,
  _M_first: doubles,
  _M_last: doubles,
  _M_node: pointer(doubles)
});
const dequeImpl = struct('Impl', { _M_start: edge, _M_finish: edge });
define('deque', template('std::deque', [double], { _M_impl: dequeImpl }), [5, 6, 1], () => {
  const [a, b] = [six(), six()];
  const map = words(a, b);
  return [a + 32, a, a + 48, map, b + 8, b, b + 48, map + 8];
});
const split = struct('__split_buffer', { __begin_: pointer(doubles), __end_: pointer(doubles) });
const llvmDeque = { __map_: split, __start_: long, __size_: long };
define('llvm_deque', template('std::__1::deque', [double], llvmDeque), [2, 3], () => {
  const map = words(six());
  return [map, map + 8, 1, 2];
});

const links = (count: number) => array(long, count);
const header = struct('_List_node_header', { links: links(2), _M_size: long });
const listOf = (type: CppType) =>
  template('std::list', [type], { _M_impl: struct('Impl', { _M_node: header }) });
define('list', listOf(double), [1, 2, 3], self => {
  const [a, b, c] = nodesOf(2);
  link(a, b, self);
  link(b, c, a);
  link(c, self, b);
  return [a, c, 3];
});
define('list_rows', listOf(vector(double)), SIX, self => {
  const node = words(self, self, ...range(six(), 48));
  return [node, node, 1];
});
const llvmList = template('std::__1::list', [double], { __end_: links(2), __size_: long });
define('llvm_list', llvmList, [1, 2, 3], self => {
  const [a, b, c] = nodesOf(2);
  link(a, self, b);
  link(b, a, c);
  link(c, b, self);
  return [c, a, 3];
});
const head = { _M_impl: struct('Impl', { _M_head: long }) };
define('forward', template('std::forward_list', [double], head), [1, 2, 3], () => {
  const [a, b, c] = nodesOf(1);
  link(a, b);
  link(b, c);
  return [a];
});

const pair = template('std::pair', [double, double], { first: double, second: double });
const mapArguments = [double, double, int, template('std::allocator', [pair], {})];
const treeImpl = struct('Impl', { _M_header: links(4), _M_node_count: long });
const tree = { _M_t: struct('_Rb_tree', { _M_impl: treeImpl }) };
define('map', template('std::map', mapArguments, tree), [1, 0, 2, 0, 3, 0], self => {
  const [a, b, c] = nodesOf(4);
  link(a, 0, b);
  link(b, 0, self, a, c);
  link(c, 0, b);
  return [0, b, a, c, 3];
});
const llvmTree = { __tree_: struct('__tree', { __end_node_: long, __size_: long }) };
define('llvm_set', template('std::__1::set', [double], llvmTree), [1, 2, 3], self => {
  const [a, b, c] = nodesOf(4);
  link(a, 0, 0, b);
  link(b, a, c, self);
  link(c, 0, 0, b);
  return [b, 3];
});

const compressed = { m_values: doubles, m_indices: pointer(int), m_size: long };
const sparse = struct('Eigen::SparseMatrix<double, 1, int>', {
  m_outerSize: long,
  m_innerSize: long,
  m_outerIndex: pointer(int),
  m_innerNonZeros: pointer(int),
  m_data: struct('CompressedStorage', { ...compressed, m_allocatedSize: long })
});
const ints = (...values: number[]) => program.store(int, values);
define('sparse', sparse, [1, 2, 3], () => [
  3,
  3,
  ints(0, 1, 1, 3),
  0,
  six(),
  ints(2, 0, 1, 0),
  3,
  6
]);
define('loose_sparse', sparse, [1, 3], () => [
  2,
  3,
  ints(0, 2, 4, 0),
  ints(1, 1),
  six(),
  ints(2, 0, 1, 0),
  3,
  6
]);

const storage = struct('DenseStorage', { m_data: doubles, m_rows: long, m_cols: long });
const matrix = struct('Eigen::Matrix<double, -1, -1, 1, -1, -1>', { m_storage: storage });
define('m', matrix, SIX, () => [six(), 2, 3]);

const tensor = { data: doubles, shape: vector(long), strides: vector(long), n: long };
define('tensor', struct('Tensor<double, 2>', tensor), SIX, () => [
  six(),
  ...range(words(2, 3), 16),
  ...range(words(3, 1), 16),
  6
]);

export const TENSOR = {
  TypeName: 'Tensor<$T, $N>',
  MemberPointer: 'data + n % 2',
  Element: '$T',
  Shape: 'shape',
  Strides: 'strides',
  Assert: 'data + n >= data'
};
