/** Dates and time spans, in whole milliseconds. No time zone or locale of the machine counts. */
import { multiple, niceStep } from '../../data/decimal';
import { contains, type Range } from '../../data/range';
import type { Options } from './linear';
import type { TickSet } from './type';

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const [MONTH, YEAR] = [30.436875 * DAY, 365.2425 * DAY];
const UNITS = { ns: 1e-6, us: 1e-3, ms: 1, s: SECOND, min: MINUTE, h: HOUR, d: DAY };
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
/** The years 1 to 9999. */
const CALENDAR: Range = [-62135596800000, 253402300799999];
const LONGEST_SPAN = 1e15;
/** 1970-01-05, where weeks are counted from. */
const MONDAY = 4 * DAY;

/** Each step comes with the number of intervals that sub-ticks divide it into. */
const CLOCK_STEPS = [
  ...[1, 10, 100, SECOND].flatMap(unit => [
    [unit, 5],
    [2 * unit, 4],
    [5 * unit, 5]
  ]),
  ...[10, 15, 30].map(n => [n * SECOND, n === 10 ? 2 : 3]),
  ...[1, 2, 5, 10, 15, 30].map(n => [n * MINUTE, n < 5 ? 4 : n < 15 ? 5 : 3]),
  ...[1, 2, 3, 6, 12].map(n => [n * HOUR, n % 3 ? 4 : 3]),
  ...[1, 2].map(n => [n * DAY, 4])
];
const DATE_STEPS = [...CLOCK_STEPS, [7 * DAY, 7], [14 * DAY, 2]];

const CLOCK_FIELDS = { d: DAY, H: HOUR, M: MINUTE, S: SECOND, f: 1 };
const DATE_FIELDS = { Y: YEAR, m: MONTH, b: MONTH, ...CLOCK_FIELDS };

const pad = (value: number, digits = 2) => String(value).padStart(digits, '0');

function fill(format: string, fields: Record<string, string>): string {
  return format.replace(/%(.)/g, (all, name: string) => fields[name] ?? (name === '%' ? '%' : all));
}

/** The lengths of the fields that a format shows, longest first. */
function fieldsOf(format: string, known: Record<string, number>): [string, number][] {
  const named: string[] = format.match(/%./g) ?? [];
  return Object.entries(known).filter(([name]) => named.includes(`%${name}`));
}

/** Steps finer than a format shows would repeat its labels. */
function wantedStep([from, to]: Range, count: number, fields: [string, number][]): number {
  return Math.max((to - from) / count, fields.at(-1)?.[1] ?? 1);
}

function evenly([from, to]: Range, step: number, start = 0): number[] {
  const first = Math.floor((from - start) / step);
  const length = Math.ceil((to - start) / step) - first + 1;
  return Array.from({ length }, (_, i) => start + (first + i) * step);
}

function monthStarts(times: Range, months: number): number[] {
  const [from, to] = times
    .map(time => new Date(time))
    .map(date => 12 * date.getUTCFullYear() + date.getUTCMonth());
  return evenly([from, to + 1], months).map(month => new Date(0).setUTCFullYear(0, month, 1));
}

function formatDate(time: number, format: string): string {
  const date = new Date(time);
  return fill(format, {
    Y: pad(date.getUTCFullYear(), 4),
    m: pad(date.getUTCMonth() + 1),
    b: MONTHS[date.getUTCMonth()],
    d: pad(date.getUTCDate()),
    H: pad(date.getUTCHours()),
    M: pad(date.getUTCMinutes()),
    S: pad(date.getUTCSeconds()),
    f: pad(date.getUTCMilliseconds(), 3)
  });
}

/** Nothing outside the calendar, or within a few milliseconds. */
export function dateTicks(range: Range, count: number, options: Options): TickSet | undefined {
  const { format, unit = 's', utcOffset = 0 } = options;
  const ahead = utcOffset * MINUTE;
  const times = [range[0] * UNITS[unit] + ahead, range[1] * UNITS[unit] + ahead] as const;
  if (!contains(CALENDAR, times) || times[1] - times[0] < 2) {
    return undefined;
  }
  const valueAt = (time: number) => (time - ahead) / UNITS[unit];
  const wanted = wantedStep(times, count, fieldsOf(format ?? '', DATE_FIELDS));
  const [step, parts] = DATE_STEPS.find(([size]) => size >= wanted) ?? [Infinity];
  const months =
    [1, 2, 3, 6].find(n => n * MONTH >= wanted) ??
    12 * multiple(niceStep(Math.max(1, wanted / YEAR)), 1);
  const shown = (
    parts ? evenly(times, step, step > 2 * DAY ? MONDAY : 0) : monthStarts(times, months)
  ).filter(time => contains(range, valueAt(time)));
  const clock = step < SECOND ? '%H:%M:%S.%f' : step < MINUTE ? '%H:%M:%S' : '%H:%M';
  const calendar = parts ? '%Y-%m-%d' : months < 12 ? '%b %Y' : '%Y';
  const formatAt = (time: number) =>
    format || (step >= DAY ? calendar : time % DAY === 0 && step >= MINUTE ? '%b %d' : clock);
  const away = Math.abs(utcOffset);
  const zone = `UTC${away ? `${utcOffset < 0 ? '-' : '+'}${pad(Math.floor(away / 60))}:${pad(away % 60)}` : ''}`;
  // The date comes from the ticks, since the padded range may reach into another day.
  const ends = shown.length ? [shown[0], shown.at(-1)!] : times;
  const [start, end] = ends.map(time => formatDate(time, '%Y-%m-%d'));
  const day = `${start === end ? '' : 'from '}${start} `;
  const finer = months <= 12 ? (months === 12 ? 3 : 1) : months / (months % 60 ? 2 : 5);
  return {
    ticks: shown.map(time => ({ value: valueAt(time), label: formatDate(time, formatAt(time)) })),
    note: step < DAY && !format ? day + zone : zone,
    parts,
    subTicks: parts ? undefined : monthStarts(times, finer).map(valueAt)
  };
}

/** The format's largest unit does not wrap, so an hour and a half is 90:00 in minutes. */
export function spanTicks(range: Range, count: number, options: Options): TickSet | undefined {
  const { unit = 's' } = options;
  const times = [range[0] * UNITS[unit], range[1] * UNITS[unit]] as const;
  const longest = Math.max(-times[0], times[1]);
  if (longest > LONGEST_SPAN || times[1] - times[0] < 2) {
    return undefined;
  }
  const wanted = wantedStep(times, count, fieldsOf(options.format ?? '', CLOCK_FIELDS));
  const [step, parts] = CLOCK_STEPS.find(([size]) => size >= wanted) ?? [
    DAY * multiple(niceStep(wanted / DAY), 1),
    5
  ];
  const hours = longest >= DAY ? '%dd %H:' : longest >= HOUR ? '%H:' : '';
  const format =
    options.format || (step >= DAY ? '%dd' : `${hours}%M:%S${step < SECOND ? '.%f' : ''}`);
  const labelOf = (time: number) => {
    let rest = Math.abs(time);
    const fields = fieldsOf(format, CLOCK_FIELDS).map(([name, size], i) => {
      const amount = Math.floor(rest / size);
      rest %= size;
      return [name, pad(amount, !i ? 1 : name === 'f' ? 3 : 2)] as const;
    });
    return (time < 0 ? '-' : '') + fill(format, Object.fromEntries(fields));
  };
  const ticks = evenly(times, step)
    .map(time => ({ value: time / UNITS[unit], label: labelOf(time) }))
    .filter(({ value }) => contains(range, value));
  return { ticks, parts };
}
