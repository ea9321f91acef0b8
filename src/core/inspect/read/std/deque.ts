import type { CppType, Place } from '../../inspector';
import type { Context } from '../../memory/context';
import { claims, uninitialized } from '../../memory/messages';
import type { Piece } from '../../memory/view';
import { parseTypeName } from '../../spec/typename';
import { find, need, targetOf, word } from './members';
import { MAX_NODES, tooMany, wanted } from './nodes';
import type { CodeReader } from './reader';

/** Blocks of one length, reached through an array of pointers. */
interface Blocks {
  type: CppType;
  perBlock: number;
  /** The address of the pointer to the first block in use, and the unused places in that block. */
  map: number;
  skipped: number;
  count: number;
  consistent: boolean;
}

export const deque: CodeReader = {
  pattern: parseTypeName('std::deque<*>'),
  async read(context, object, label, most) {
    const gnu = await find(context, object, '_M_impl');
    const blocks = await (gnu ? ofGnu(context, gnu) : ofLlvm(context, object));
    const { type, perBlock, map, skipped, count } = blocks;
    if (context.blind) {
      return { type, shape: [0], pieces: [] };
    }
    if (!blocks.consistent || !Number.isInteger(count) || count < 0) {
      throw uninitialized(label, 'has members that contradict each other');
    }
    const mapBytes = (elements: number): number => 8 * Math.ceil((skipped + elements) / perBlock);
    if (count && !(await context.memory.mapped(map, mapBytes(count)))) {
      throw claims(label, [count], ' in unmapped memory');
    }
    const taken = Math.min(count, await wanted(context, type, most));
    if (taken / perBlock > MAX_NODES) {
      throw tooMany(label, 'blocks');
    }
    const pieces: Piece[] = [];
    for (let at = 0, slot = map; at < taken; slot += 8) {
      const block = context.memory.word(slot) ?? (await context.memory.fetchWord(slot));
      const offset = at ? 0 : skipped;
      const length = Math.min(perBlock - offset, count - at);
      const address = block + offset * type.size;
      pieces.push({ address, origin: [at], shape: [length], strides: [type.size] });
      at += length;
    }
    return { type, shape: [count], pieces, partial: taken < count };
  }
};

async function ofGnu(context: Context, impl: Place): Promise<Blocks> {
  const type = targetOf((await need(context, impl, '_M_start._M_cur')).type);
  const edge = async (name: string): Promise<[slot: number, used: number, length: number]> => {
    const read = (member: string): Promise<number> => word(context, impl, `${name}.${member}`);
    const first = await read('_M_first');
    const index = async (member: string): Promise<number> =>
      ((await read(member)) - first) / type.size;
    return [await read('_M_node'), await index('_M_cur'), await index('_M_last')];
  };
  const [map, skipped, perBlock] = await edge('_M_start');
  const [lastSlot, used, lastLength] = await edge('_M_finish');
  return {
    type,
    perBlock,
    map,
    skipped,
    count: ((lastSlot - map) / 8) * perBlock + used - skipped,
    consistent:
      perBlock === lastLength &&
      Number.isInteger(perBlock) &&
      [skipped, used].every(index => Number.isInteger(index) && index >= 0 && index < perBlock)
  };
}

async function ofLlvm(context: Context, object: Place): Promise<Blocks> {
  const type = targetOf(targetOf((await need(context, object, '__map_.__begin_')).type));
  const perBlock = type.size < 256 ? Math.floor(4096 / type.size) : 16;
  const map = await word(context, object, '__map_.__begin_');
  const slots = ((await word(context, object, '__map_.__end_')) - map) / 8;
  const start = await word(context, object, '__start_');
  const count = await word(context, object, '__size_');
  return {
    type,
    perBlock,
    map: map + 8 * Math.floor(start / perBlock),
    skipped: start % perBlock,
    count,
    consistent: start + count <= slots * perBlock
  };
}
