/** The core's entry point inside the bridge. `jupyterlab_cppscope/core.py` is its other half. */
import { messageOf, ScopeError } from '../core/data/errors';
import { Program } from '../core/inspect/client/program';
import { completeMagic, parseMagic, runMagic } from '../core/magic';
import { checkSpecs } from './check-specs';
import { readPlain } from './plain';
import type { Entries, Entry } from './protocol';
import { hitReader } from './record';
import { EmbeddedTransport } from './transport';
import { VariableTree } from './variables';
import { findWatched } from './watched';

export { schemas } from './schemas';

export interface Embedded {
  allocate(id: number, length: number): ArrayBuffer;
  pull(file: number): ArrayBuffer | null;
  /** Takes and gives JSON: `{result}` or `{error: {code, message}}`. */
  call(name: keyof Entries, args: string): Promise<string>;
}

export function start(ask: (name: string, args: string) => Promise<string>): Embedded {
  const transport = new EmbeddedTransport(ask);
  const program = new Program(transport);
  const tree = new VariableTree(program);
  const load = async (path: string) => (await transport.request('load', { path })).buffers[0];
  const entries: { [N in keyof Entries]: Entry<N> } = {
    debugVariables: tree.answer.bind(tree),
    findWatched: args => findWatched(program, args),
    checkSpecs: () => checkSpecs(transport),
    checkMagic: async ({ line }) => {
      parseMagic(line);
      return null;
    },
    magic: ({ line }) => runMagic(program, line, transport.save.bind(transport), load),
    completeMagic: async ({ line, cursor, names }) => completeMagic(line, cursor, names),
    readAtHit: hitReader(transport),
    read: args => readPlain(program, args)
  };
  return {
    allocate: (id, length) => transport.allocate(id, length),
    pull: file => transport.pull(file),
    async call(name, args) {
      try {
        return JSON.stringify({ result: await entries[name](JSON.parse(args) as never) });
      } catch (error) {
        const code = error instanceof ScopeError ? error.code : 'failed';
        return JSON.stringify({ error: { code, message: messageOf(error) } });
      }
    }
  };
}
