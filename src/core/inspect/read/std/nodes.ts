import { ScopeError } from '../../../data/errors';
import type { CppType, Place } from '../../inspector';
import type { Context } from '../../memory/context';
import { claims, uninitialized } from '../../memory/messages';
import { scalarOf } from '../../memory/types';
import type { Piece, View } from '../../memory/view';
import { find, unknownLayout } from './members';
import { numberPair } from './pair';

export const MAX_NODES = 4_000_000;

/** Garbage does not survive this many checked links. */
const PROOF_NODES = 1024;

/** The copy is quickest when few strides differ, so shorter runs stay single elements. */
const SHORTEST_RUN = 16;

/** A container that keeps each element in a node of its own. */
export interface Nodes {
  type: CppType;
  /** The bytes of links before the element, without padding. */
  header: number;
  /** The allocator of nodes, or a class that inherits it or has it as its second argument. */
  allocator(): Promise<Place | null>;
  /** Undefined where only a walk can tell. */
  count?: number;
  /** Up to `most` nodes in order. It throws `broken` at a link that cannot be right. */
  walk(most: number): Promise<number[]>;
}

export function broken(label: string): ScopeError {
  return uninitialized(label, 'has links that loop or contradict each other');
}

export function tooMany(label: string, parts: string): ScopeError {
  return new ScopeError(
    'limit',
    `${label} has more than ${MAX_NODES} ${parts}, which is the limit. Copy it to a std::vector.`
  );
}

/** How many elements to locate. See `open` for `most`. */
export async function wanted(context: Context, type: CppType, most?: number): Promise<number> {
  const flat = most === Infinity && (scalarOf(type) ?? (await numberPair(context, type)));
  return flat ? PROOF_NODES : (most ?? Infinity);
}

export async function viewOfNodes(
  context: Context,
  nodes: Nodes,
  label: string,
  most?: number
): Promise<View> {
  const { type, count } = nodes;
  if (context.blind) {
    return { type, shape: [0], pieces: [] };
  }
  if (count !== undefined && count > 2 ** 40) {
    throw claims(label, [count]);
  }
  const limit = await wanted(context, type, most);
  if (count !== undefined && Math.min(count, limit) > MAX_NODES) {
    const some = await nodes.walk(PROOF_NODES);
    throw some.length < PROOF_NODES ? broken(label) : tooMany(label, 'nodes');
  }
  // One node more than the count shows a chain that does not end where it should.
  const asked = count === undefined ? MAX_NODES + 1 : limit < count ? limit : count + 1;
  const found = await nodes.walk(asked);
  if (count !== undefined && found.length !== Math.min(count, limit)) {
    throw broken(label);
  }
  if (found.length > MAX_NODES) {
    throw tooMany(label, 'nodes');
  }
  const length = count ?? found.length;
  found.length = Math.min(found.length, limit);
  const pieces = found.length ? runs(found, await valueOffset(context, nodes)) : [];
  return { type, shape: [length], pieces, partial: found.length < length };
}

/** Nodes that were allocated one after another lie at one stride. */
function runs(nodes: number[], offset: number): Piece[] {
  const pieces: Piece[] = [];
  const single = { shape: [1], strides: [0] };
  for (let at = 0; at < nodes.length;) {
    const stride = nodes[at + 1] - nodes[at];
    let end = at + 1;
    while (end < nodes.length && nodes[end] - nodes[end - 1] === stride) {
      end++;
    }
    const { shape, strides } =
      end - at < SHORTEST_RUN ? single : { shape: [end - at], strides: [stride] };
    pieces.push({ address: nodes[at] + offset, origin: [at], shape, strides });
    at += shape[0];
  }
  return pieces;
}

/** An alignment divides the size, which often settles it. Otherwise only the node's type knows. */
export async function valueOffset(context: Context, nodes: Omit<Nodes, 'walk'>): Promise<number> {
  const { type, header } = nodes;
  const largest = type.size & -type.size;
  const scalar = scalarOf(type);
  if (scalar || type.kind === 'pointer' || header % largest === 0) {
    const alignment = scalar?.startsWith('complex') ? largest / 2 : largest;
    return Math.ceil(header / alignment) * alignment;
  }
  const holder = await nodes.allocator();
  const node = holder && (await nodeType(context, holder));
  const value =
    node && (await find(context, { type: node, address: 0 }, '_M_storage', '__value_', '_M_data'));
  return value ? value.address : unknownLayout(type);
}

async function nodeType({ inspector }: Context, holder: Place): Promise<CppType | null> {
  const { name } = holder.type;
  const allocator = /^std::(\w+::)?__compressed_pair</.test(name)
    ? await inspector.argument(holder.type, 1)
    : /::_\w+_impl(<.*>)?$/.test(name)
      ? (await inspector.layout(holder)).bases[0]?.type
      : holder.type;
  return allocator ? inspector.argument(allocator, 0) : null;
}
