import type { Place } from '../../inspector';
import type { Context } from '../../memory/context';
import { parseTypeName } from '../../spec/typename';
import { walkForward } from './list';
import { elementType, find, need, word } from './members';
import { viewOfNodes } from './nodes';
import type { CodeReader } from './reader';

/** libstdc++ names the allocator of nodes only as the argument of a base class. */
async function gnuAllocator({ inspector }: Context, table: Place): Promise<Place | null> {
  const { bases } = await inspector.layout(table);
  const base = bases.find(({ type }) => type.name.includes('::_Hashtable_alloc<'));
  const type = base && (await inspector.argument(base.type, 0));
  return type ? { type, address: table.address } : null;
}

/** Both libraries keep all the nodes of a hash table in one chain, in the order of iteration. */
export const hashTables = ['set', 'multiset', 'map', 'multimap'].map((name): CodeReader => ({
  pattern: parseTypeName(`std::unordered_${name}<*>`),
  async read(context, object, label, most) {
    const gnu = await find(context, object, '_M_h');
    const table = gnu ?? (await need(context, object, '__table_'));
    const first = await word(context, table, '_M_before_begin', '__first_node_', '__p1_');
    const nodes = {
      type: await elementType(context, object.type, name.endsWith('map') ? 4 : undefined),
      // libc++ keeps the hash before the element, and libstdc++ after it.
      header: gnu ? 8 : 16,
      allocator: () =>
        gnu ? gnuAllocator(context, gnu) : find(context, table, '__node_alloc_', '__p1_'),
      count: await word(context, table, '_M_element_count', '__size_', '__p2_'),
      walk: (limit: number) => walkForward(context, first, limit, label)
    };
    return viewOfNodes(context, nodes, label, most);
  }
}));
