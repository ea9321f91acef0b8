import { expect, test } from 'vitest';
import { ScopeError } from '../../../../src/core/data/errors';
import { PartedTransport } from '../../../../src/core/inspect/client/parts';

const ARGS = { epoch: 4, name: 'größe "😀"\\', at: Array.from({ length: 300_000 }, (_, i) => i) };

/** A bridge that answers a request with its arguments, behind a server that limits messages. */
function link(limit: number, lastPart = Infinity) {
  const parts: { start: number; text: string }[] = [];
  const seen = { drops: 0, messages: 0 };
  const transport: PartedTransport = new PartedTransport({
    async request(name: string, args: any): Promise<any> {
      seen.messages++;
      await Promise.resolve();
      if (Buffer.byteLength(JSON.stringify(args)) > limit) {
        seen.drops++;
        transport.dropped();
        throw new ScopeError('unavailable', 'lost');
      }
      if (name === 'part') {
        if (args.epoch === 4 && parts.length >= lastPart) {
          throw new ScopeError('moved', 'moved');
        }
        return void parts.push(args);
      }
      const sorted = parts.splice(0).sort((a, b) => a.start - b.start);
      return { body: args.parts ? JSON.parse(sorted.map(({ text }) => text).join('')) : args };
    }
  });
  const echo = async (args: object) => JSON.stringify((await transport.request('copy', args)).body);
  return { echo, seen, parts };
}

test('short arguments take one message, and long ones arrive whole in short messages', async () => {
  const { echo, seen } = link(600_000);
  expect([await echo({ epoch: 4 }), seen.messages]).toEqual(['{"epoch":4}', 1]);
  const quotes = { text: '"é😀'.repeat(200_000) };
  for (const args of [ARGS, quotes]) {
    expect((await echo(args)) === JSON.stringify(args)).toBe(true);
  }
});

test('a message that cost the connection is not sent at that length again', async () => {
  const { echo, seen, parts } = link(40_000);
  await expect(echo(ARGS)).rejects.toThrow('lost');
  const { drops } = seen;
  parts.length = 0;
  expect((await echo(ARGS)) === JSON.stringify(ARGS)).toBe(true);
  expect(seen.drops).toBe(drops);
});

test('no more parts are sent once the program has run on', async () => {
  const { echo, seen } = link(600_000, 1);
  await expect(echo({ ...ARGS, more: Array(3_000_000).fill(0) })).rejects.toThrow('moved');
  await new Promise(resolve => setTimeout(resolve));
  expect(seen.messages).toBe(5);
});
