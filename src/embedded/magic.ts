import type { Program } from '../core/inspect/client/program';
import { completeMagic, parseMagic, runMagic } from '../core/magic';
import type { Entry } from './protocol';
import type { EmbeddedTransport } from './transport';

/** The entries that docs/protocol.md lists for the magic. */
export function magicEntries(
  program: Program,
  transport: EmbeddedTransport
): { [N in 'checkMagic' | 'magic' | 'completeMagic']: Entry<N> } {
  const load = async (path: string) => (await transport.request('load', { path })).buffers[0];
  return {
    checkMagic: async ({ line }) => {
      parseMagic(line);
      return null;
    },
    magic: ({ line }) => runMagic(program, line, transport.save.bind(transport), load),
    completeMagic: async ({ line, cursor, names }) => completeMagic(line, cursor, names)
  };
}
