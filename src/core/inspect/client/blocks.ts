import type { Block } from '../inspector';

/** Blocks of one shape and one set of strides, as the protocol takes them. */
export interface Blocks extends Omit<Block, 'address' | 'at'> {
  address: number[];
  at: number[];
}

const same = (a: number[], b: number[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** A million rows then cost two lists of numbers, and not a million objects. */
export function groupBlocks(blocks: Block[]): Blocks[] {
  const groups = new Map<string, Blocks>();
  let group: Blocks | undefined;
  for (const { address, shape, strides, at } of blocks) {
    if (!group || !same(group.shape, shape) || !same(group.strides, strides)) {
      const key = `${shape} ${strides}`;
      group = groups.get(key) ?? { shape, strides, address: [], at: [] };
      groups.set(key, group);
    }
    group.address.push(address);
    group.at.push(at);
  }
  return [...groups.values()];
}
