import type { Program } from '../core/inspect/client/program';
import { completeMagic, parseMagic, runMagic } from '../core/magic';
import type { EmbeddedTransport } from './transport';

interface Line {
  line: string;
}

/** The entries that docs/protocol.md lists for the magic. */
export function magicEntries(
  program: Program,
  transport: EmbeddedTransport
): Record<string, (args: never) => Promise<unknown>> {
  const load = async (path: string) => (await transport.request('load', { path })).buffers[0];
  return {
    checkMagic: async ({ line }: Line) => {
      parseMagic(line);
      return null;
    },
    magic: ({ line }: Line) => runMagic(program, line, transport.save.bind(transport), load),
    completeMagic: async ({ line, cursor, names }: Line & { cursor: number; names: string[] }) =>
      completeMagic(line, cursor, names)
  };
}
