import { parseTypeName } from '../../spec/typename';
import type { Context } from '../context';
import type { CppType } from '../inspector';
import type { CodeReader } from '../readers';
import { find, need, unknownLayout, word } from './members';
import { broken, viewOfNodes } from './nodes';

/** No balanced tree that fits in memory is deeper. */
const MAX_HEIGHT = 128;

const GNU = { parent: 8, left: 16, right: 24, root: 8, header: 32 };
const LLVM = { left: 0, right: 8, parent: 16, root: 0, header: 25 };

/** A map's pair is named only by its allocator. */
async function elementType({ inspector }: Context, type: CppType, map: boolean): Promise<CppType> {
  const holder = map ? await inspector.argument(type, 3) : type;
  return (holder && (await inspector.argument(holder, 0))) ?? unknownLayout(type);
}

export const trees = ['set', 'multiset', 'map', 'multimap'].map((name): CodeReader => ({
  pattern: parseTypeName(`std::${name}<*>`),
  async read(context, object, label, most) {
    const { memory } = context;
    const gnu = await find(context, object, '_M_t._M_impl');
    const tree = gnu ?? (await need(context, object, '__tree_'));
    const links = gnu ? GNU : LLVM;
    const end = (await need(context, tree, '_M_header', '__end_node_', '__pair1_')).address;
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
    const nodes = {
      type: await elementType(context, object.type, name.endsWith('map')),
      header: links.header,
      allocator: async () => gnu ?? find(context, tree, '__node_alloc_', '__pair1_'),
      count: await word(context, tree, '_M_node_count', '__size_', '__pair3_'),
      walk
    };
    return viewOfNodes(context, nodes, label, most);
  }
}));
