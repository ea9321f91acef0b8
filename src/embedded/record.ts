/** Reads at a breakpoint that records. `debugger/recording/reading.py` is the other half. */
import { toBase64 } from '../core/data/base64';
import { bytesOf, fromBytes } from '../core/data/dtype';
import type { Values } from '../core/data/snapshot';
import { localValues } from '../core/data/values';
import { Program } from '../core/inspect/client/program';
import type { Name, Reply, Transport } from '../core/inspect/client/transport';
import type { Inspector } from '../core/inspect/inspector';
import type { Entry } from './protocol';

/** A value with more pointers than this, such as a list, is read afresh at each hit. */
const MOST_WORDS = 2048;

/** Leaves each copy's bytes in the bridge unless they are loaded, and gives the copies in order. */
function holdCopies(inspector: Inspector, transport: Transport): Values[] {
  const copies: Values[] = [];
  const copy = inspector.copy.bind(inspector);
  inspector.copy = async request => {
    const made = await copy(request);
    const handle = copies.length;
    const load = async () =>
      fromBytes(request.dtype, (await transport.request('data', { handle })).buffers[0]);
    copies.push({ ...localValues(new Uint8Array()), data: undefined, load });
    return { ...made, values: copies[handle] };
  };
  return copies;
}

export function hitReader(bridge: Transport): Entry<'readAtHit'> {
  const transport: Transport = {
    request: <N extends Name>(name: N, args: object) =>
      bridge.request('atHit', { name, args }) as Promise<Reply<N>>
  };
  const program = new Program(transport);
  return async ({ expression, bound, moment, maxBytes }) => {
    program.maxBytes = maxBytes ?? undefined;
    const { inspector, reader } = await program.open({
      ...moment,
      origin: { ...moment.origin, paused: true }
    });
    const copies = holdCopies(inspector, transport);
    const words = new Map<number, number>();
    inspector.consulted = (address, length) => {
      if (words.size <= MOST_WORDS) {
        words.set(address, Math.max(length, words.get(address) ?? 0));
      }
    };
    const { cppType, dtype, shape, role, notes, stats, digest, bindings, values, sparse } =
      await reader.read(expression, { bound: bound ?? undefined });
    const head = { cppType, dtype, shape, role, notes, stats, digest, bindings };
    if (!sparse && copies.includes(values)) {
      const copy = copies.indexOf(values);
      return { head, copy, words: words.size > MOST_WORDS ? null : [...words] };
    }
    const arrays = [await values.load(), ...(sparse ? [sparse.rows, sparse.columns] : [])];
    return { head, parts: arrays.map(array => toBase64(bytesOf(array))) };
  };
}
