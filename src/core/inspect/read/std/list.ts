import type { Context } from '../../memory/context';
import { parseTypeName } from '../../spec/typename';
import { elementType, find, need, word } from './members';
import { broken, viewOfNodes } from './nodes';
import type { CodeReader } from './reader';

const SIZES = ['_M_impl._M_node._M_size', '__size_', '__size_alloc_'];

export const list: CodeReader = {
  pattern: parseTypeName('std::list<*>'),
  async read(context, object, label, most) {
    const { memory } = context;
    const gnu = await find(context, object, '_M_impl._M_node');
    const end = (gnu ?? (await need(context, object, '__end_'))).address;
    const [next, previous] = gnu ? [0, 8] : [8, 0];
    context.reads++;
    // A node that names its predecessor cannot be reached twice, so this also stops at a loop.
    const walk = async (limit: number): Promise<number[]> => {
      const nodes: number[] = [];
      for (let last = end; nodes.length < limit;) {
        const node = memory.word(last + next) ?? (await memory.fetchWord(last + next));
        if ((memory.word(node + previous) ?? (await memory.fetchWord(node + previous))) !== last) {
          throw broken(label);
        }
        if (node === end) {
          break;
        }
        nodes.push((last = node));
      }
      return nodes;
    };
    // libstdc++'s old ABI keeps no size.
    const sized = await find(context, object, ...SIZES);
    const nodes = {
      type: await elementType(context, object.type),
      header: 16,
      allocator: () => find(context, object, '_M_impl', '__node_alloc_', '__size_alloc_'),
      count: sized ? await word(context, object, ...SIZES) : undefined,
      walk
    };
    return viewOfNodes(context, nodes, label, most);
  }
};

/** Up to `limit` nodes of a chain in which each starts with the address of the next. */
export async function walkForward(
  { memory }: Context,
  first: number,
  limit: number,
  label: string
): Promise<number[]> {
  const nodes: number[] = [];
  for (let node = first; node && nodes.length < limit;) {
    // Floyd's test: in a loop, some node is also the one at half its position.
    if (node === nodes[nodes.length >> 1]) {
      throw broken(label);
    }
    nodes.push(node);
    node = memory.word(node) ?? (await memory.fetchWord(node));
  }
  return nodes;
}

export const forwardList: CodeReader = {
  pattern: parseTypeName('std::forward_list<*>'),
  async read(context, object, label, most) {
    const first = await word(context, object, '_M_impl._M_head', '__before_begin_');
    const nodes = {
      type: await elementType(context, object.type),
      header: 8,
      allocator: () => find(context, object, '_M_impl', '__alloc_', '__before_begin_'),
      walk: (limit: number) => walkForward(context, first, limit, label)
    };
    return viewOfNodes(context, nodes, label, most);
  }
};
