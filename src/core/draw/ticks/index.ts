import { contains } from '../../data/range';
import type { Ticker } from '../../figure/axis';
import type { Scale } from '../scale';
import { autoTicks, fixedTicks, type Options } from './linear';
import { logTicks } from './log';
import { piTicks } from './pi';
import { dateTicks, spanTicks } from './time';
import { TICKER_OPTIONS, type Tick, type TickSet } from './type';

export interface TickRules {
  /** The wanted least distance between ticks, in pixels. */
  spacing: number;
  /** Pixels that a label takes along the axis, with its gap. */
  room: (label: string) => number;
  /** Ticks only at whole numbers, for indices and counts. */
  whole?: boolean;
}

/** In pixels. Closer ticks would run together. */
const LEAST_GAP = 3;

type Generator = (scale: Scale, count: number, options: Options) => TickSet | undefined;

const numbers = ({ range, kind }: Scale, count: number, options: Options) =>
  (kind === 'log' ? logTicks : autoTicks)(range, count, options);

const GENERATORS: Record<Exclude<Ticker['kind'], 'text'>, Generator> = {
  auto: numbers,
  fixed: ({ range }, count, options) => fixedTicks(range, count, options),
  log: ({ range }, count, options) => logTicks(range, count, { base: 10, ...options }),
  pi: ({ range }, count) => piTicks(range, count),
  date: ({ range }, count, options) => dateTicks(range, count, options),
  span: ({ range }, count, options) => spanTicks(range, count, options)
};

function areApart(scale: Scale, { room }: TickRules, a: Tick, b: Tick): boolean {
  const gap = Math.abs(scale.pixel(a.value) - scale.pixel(b.value));
  return gap >= (room(a.label) + room(b.label)) / 2;
}

/** Leaves out each tick whose label would touch that of the one before. */
function dropOverlapping(scale: Scale, rules: TickRules, ticks: readonly Tick[]): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    if (!kept.length || areApart(scale, rules, kept[kept.length - 1], tick)) {
      kept.push(tick);
    }
  }
  return kept;
}

/** Asks for fewer ticks until their labels fit. Nothing if the generator has none for this range. */
function search(scale: Scale, rules: TickRules, generate: Generator, options: Options) {
  const suited = Math.min(Math.max(scale.length / rules.spacing, 5), 20);
  let denser: TickSet | undefined;
  for (let count = options.count ?? suited; count >= 1; count /= 1.25) {
    const tickSet = generate(scale, count, options);
    if (tickSet?.ticks.length) {
      const { ticks } = tickSet;
      if (ticks.every((tick, i) => i === 0 || areApart(scale, rules, ticks[i - 1], tick))) {
        return tickSet;
      }
      denser = tickSet;
    }
  }
  return denser && { ...denser, ticks: dropOverlapping(scale, rules, denser.ticks), parts: 1 };
}

function majorTicks(scale: Scale, ticker: Ticker, rules: TickRules): TickSet {
  const { kind } = ticker;
  if (kind === 'text') {
    const ticks = (ticker.labels ?? [])
      .filter(({ value }) => contains(scale.range, value))
      .map(({ value, text }) => ({ value, label: text }))
      .sort((a, b) => a.value - b.value);
    return { ticks: dropOverlapping(scale, rules, ticks), parts: 2 };
  }
  const options: Options = Object.fromEntries(
    TICKER_OPTIONS[kind].filter(key => ticker[key] !== undefined).map(key => [key, ticker[key]])
  );
  if (kind === 'fixed') {
    options.count = Math.max(1, scale.length / rules.room(''));
  }
  // An axis with no tick at all could not be read, so plain numbers stand in.
  return (
    search(scale, rules, GENERATORS[kind], options) ??
    search(scale, rules, numbers, { whole: options.whole }) ?? { ticks: [] }
  );
}

function subTicksOf(scale: Scale, tickSet: TickSet, { kind, subTickCount }: Ticker): number[] {
  const values = tickSet.ticks.map(({ value }) => value);
  const parts = subTickCount === undefined ? (tickSet.parts ?? 1) : subTickCount + 1;
  // With even steps, sub-ticks continue past the first and the last tick.
  const beyond = kind !== 'text' && !tickSet.subTicks && values.length > 1;
  const [first, last] = [values[0], values[values.length - 1]];
  const ends = beyond
    ? [first - (values[1] - first), ...values, last + (last - values[values.length - 2])]
    : values;
  const even = ends.slice(1).flatMap((to, i) =>
    Array.from({ length: parts - 1 }, (_, k) => {
      const share = (k + 1) / parts;
      return ends[i] * (1 - share) + to * share;
    })
  );
  const all = ((subTickCount === undefined && tickSet.subTicks) || even).filter(
    value => contains(scale.range, value) && !values.includes(value)
  );
  return all.length * LEAST_GAP <= scale.length ? all : [];
}

/** The ticks that a ticker puts on a scale. Their labels do not overlap. */
export function tickSetFor(
  scale: Scale,
  ticker: Ticker,
  rules: Omit<TickRules, 'whole'>
): { ticks: Tick[]; subTicks: number[]; note?: string } {
  const tickSet = majorTicks(scale, ticker, rules);
  const wanted = ticker.subTicks ?? ticker.subTickCount !== undefined;
  const subTicks = wanted ? subTicksOf(scale, tickSet, ticker) : [];
  return { ticks: tickSet.ticks, subTicks, note: tickSet.note };
}

/** Automatic ticks with labels in full, for a scale that has no place for a common factor. */
export function ticksFor(scale: Scale, rules: TickRules): Tick[] {
  return search(scale, rules, numbers, { whole: rules.whole, spelled: true })?.ticks ?? [];
}
