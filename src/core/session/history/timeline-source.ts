import { utf8 } from '../../data/utf8';

const SEED = 3339675911;
const MIX = 0x5bd1e995;

/** The path that the bridge gives a cell with this code (`cpp/paths.py`): its MurmurHash2. */
export function cellPath(code: string): string {
  const bytes = utf8(code);
  let state = SEED ^ bytes.length;
  for (let at = 0; at < bytes.length; at += 4) {
    const word = bytes.subarray(at, at + 4).reduceRight((high, byte) => (high << 8) | byte, 0);
    const mixed = Math.imul(word, MIX);
    state =
      at + 4 <= bytes.length
        ? Math.imul(state, MIX) ^ Math.imul(mixed ^ (mixed >>> 24), MIX)
        : Math.imul(state ^ word, MIX);
  }
  state = Math.imul(state ^ (state >>> 13), MIX);
  return `/ipykernel_cppscope/${(state ^ (state >>> 15)) >>> 0}.cpp`;
}
