import type { Place } from '../../inspector';
import type { Context } from '../../memory/context';
import { parseTypeName } from '../../spec/typename';
import { elementType, find, need, word } from './members';
import { broken, valueOffset, viewOfNodes } from './nodes';
import type { CodeReader } from './reader';

/** No balanced tree that fits in memory is deeper. */
const MAX_HEIGHT = 128;

const GNU = { parent: 8, left: 16, right: 24, root: 8, header: 32 };
const LLVM = { left: 0, right: 8, parent: 16, root: 0, header: 25 };

/** `end` is the node above the root. */
async function openTree(context: Context, object: Place, isMap: boolean) {
  const gnu = await find(context, object, '_M_t._M_impl');
  const tree = gnu ?? (await need(context, object, '__tree_'));
  const links = gnu ? GNU : LLVM;
  const end = (await need(context, tree, '_M_header', '__end_node_', '__pair1_')).address;
  const nodes = {
    type: await elementType(context, object.type, isMap ? 3 : undefined),
    header: links.header,
    allocator: async () => gnu ?? find(context, tree, '__node_alloc_', '__pair1_'),
    count: await word(context, tree, '_M_node_count', '__size_', '__pair3_')
  };
  return { links, end, nodes };
}

/** The entry of a map for which `compare` gives 0. A negative number leads to earlier entries. */
export async function searchTree(
  context: Context,
  map: Place,
  label: string,
  compare: (entry: Place) => Promise<number>
): Promise<Place | undefined> {
  const { memory } = context;
  const { links, end, nodes } = await openTree(context, map, true);
  let [parent, node] = [end, await memory.fetchWord(end + links.root)];
  if (!node !== !nodes.count) {
    throw broken(label);
  }
  const offset = await valueOffset(context, nodes);
  for (let height = 0; node; height++) {
    if (height > MAX_HEIGHT || (await memory.fetchWord(node + links.parent)) !== parent) {
      throw broken(label);
    }
    const entry = { type: nodes.type, address: node + offset };
    const order = await compare(entry);
    if (!order) {
      return entry;
    }
    [parent, node] = [node, await memory.fetchWord(node + (order < 0 ? links.left : links.right))];
  }
  return undefined;
}

export const trees = ['set', 'multiset', 'map', 'multimap'].map((name): CodeReader => ({
  pattern: parseTypeName(`std::${name}<*>`),
  async read(context, object, label, most) {
    const { memory } = context;
    const { links, end, nodes: known } = await openTree(context, object, name.endsWith('map'));
    const walk = async (limit: number): Promise<number[]> => {
      const nodes: number[] = [];
      const above: number[] = [];
      let [parent, link] = [end, end + links.root];
      while (nodes.length < limit) {
        const node = memory.word(link) ?? (await memory.fetchWord(link));
        if (node) {
          const up = node + links.parent;
          const named = memory.word(up) ?? (await memory.fetchWord(up));
          const twice = link === parent + links.right && node === memory.word(parent + links.left);
          if (named !== parent || twice || node === end || above.push(node) > MAX_HEIGHT) {
            throw broken(label);
          }
          [parent, link] = [node, node + links.left];
        } else if (above.length) {
          nodes.push((parent = above.pop()!));
          link = parent + links.right;
        } else {
          break;
        }
      }
      return nodes;
    };
    return viewOfNodes(context, { ...known, walk }, label, most);
  }
}));
