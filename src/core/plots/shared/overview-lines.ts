import type { Dtype } from '../../data/dtype';
import { grouped } from '../../data/number-format';
import { flagOf, Numbers } from '../../data/numbers';
import type { Arrays, Snapshot } from '../../data/snapshot';
import type { Task } from '../../data/task';
import { extremesOfRuns, runStart } from '../../draw/raster/downsample';
import type { PlotOptions } from '../../figure/document';
import type { Drawing } from './drawing';
import { drawLines, type IndexedLine, type LineSet } from './lines';
import { floatsFor, roughly, spanText } from './overview';
import type { Reducer } from './type';

export function linesReducer<Options extends PlotOptions>(
  choose: (snapshot: Snapshot, options: Options) => LineSet
): Reducer<Options> {
  return {
    reduce(snapshot, options, bytes) {
      const lines = choose(snapshot, options).lines.map(line => line.numbers());
      return reduceLines(lines, snapshot.dtype, bytes);
    },
    holds: (snapshot, options, arrays) => holdsLines(arrays, choose(snapshot, options)),
    prepare: (snapshot, options, arrays) => drawReduced(arrays, choose(snapshot, options))
  };
}

/** Of each line, all samples if they fit, or else both extremes of each run in their true order. */
function reduceLines(lines: readonly Numbers[], dtype: Dtype, bytes: number): Arrays {
  const Floats = floatsFor(dtype);
  const { length } = lines[0];
  const fitting = Math.max(
    1,
    Math.floor(bytes / lines.length / (2 * Floats.BYTES_PER_ELEMENT + 1))
  );
  const whole = length <= 2 * fitting;
  const [runs, each] = whole ? [length, 1] : [fitting, 2];
  const values = new Floats(lines.length * runs * each);
  const flags = new Uint8Array(lines.length * runs);
  lines.forEach((numbers, line) => {
    const found = extremesOfRuns(numbers, runs);
    flags.set(found.flags, line * runs);
    for (let run = 0, at = line * runs * each; run < runs; run++, at += each) {
      const [a, b] = [found.least[run], found.greatest[run]];
      values[at] = a < 0 ? NaN : numbers.at(Math.min(a, b));
      values[at + each - 1] = a < 0 ? NaN : numbers.at(Math.max(a, b));
    }
  });
  return { values, flags };
}

function holdsLines({ values, flags }: Arrays, { lines, length }: LineSet): boolean {
  const count = lines.length;
  const runs = (flags?.length ?? 0) / count;
  const each = runs === length ? 1 : 2;
  return (
    Number.isInteger(runs) && runs >= 1 && runs <= length && values?.length === each * runs * count
  );
}

const SPECIALS = [NaN, Infinity, -Infinity];

function* drawReduced({ values, flags }: Arrays, set: LineSet): Task<Drawing> {
  const { lines, length, keys, notes } = set;
  const [samples, runs] = [values.length / lines.length, flags.length / lines.length];
  const each = samples / runs;
  const series = lines.map(({ color, subscript }, line): IndexedLine => {
    const numbers = Numbers.of('float64', values).slice(line * samples, samples);
    const own = flags.subarray(line * runs, (line + 1) * runs);
    const start = (run: number) => runStart(run, runs, length);
    const describe = (index: number) => {
      const run = Math.floor(index / each);
      const ends = [run * each, (run + 1) * each - 1].map(at => numbers.at(at));
      const finite = ends
        .filter(Number.isFinite)
        .sort((a, b) => a - b)
        .map(roughly);
      const found = [
        ...(finite.length ? [[...new Set(finite)].join(' to ')] : []),
        ...SPECIALS.filter(value => own[run] & flagOf(value))
      ];
      return `${subscript(spanText(start(run), start(run + 1)))} ≈ ${found.join(', ')} (overview)`;
    };
    const holes: number[] = [];
    own.forEach((flag, run) => flag && holes.push((start(run) + start(run + 1) - 1) / 2));
    return { numbers, color, describe, holes, inexact: each > 1 };
  });
  const note =
    each > 1
      ? `overview: the least and greatest of every ${grouped(Math.ceil(length / runs))} values`
      : 'overview: only the lines shown are stored';
  const step = samples > 1 ? (length - 1) / (samples - 1) : 1;
  return { ...(yield* drawLines(series, length, step)), keys, notes: [note, ...notes] };
}
