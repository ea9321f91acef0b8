import { defaultDisplay, type Display, type FigurePart, type Limits } from '../figure';
import { plotType, typesFor } from '../plots';
import { domainOf } from '../session/domain';
import { mistake } from './nearest';
import { splitWords } from './words';

/** Whether the text is read back as it is, whatever stands around it. */
function isBare(text: string): boolean {
  const [word] = splitWords(text);
  return word?.text === text && !word.open && !/^[-–—]|^(vs|by)$|["'\\]/.test(text);
}

function quote(text: string): string {
  const line = text.replace(/[\r\n\u2028\u2029]+/g, ' ');
  return isBare(line) ? line : `"${line.replace(/["\\]/g, '\\$&')}"`;
}

function expressionWords(name: string): string {
  const sides = /^(.+) vs (.+?)(?: by (.+))?$/.exec(name)?.slice(1).filter(Boolean);
  return sides?.every(isBare) ? name : quote(name);
}

function range(ends: Limits | null | undefined): string | undefined {
  return ends?.some(end => end !== null) ? ends.map(end => end ?? '').join(':') : undefined;
}

/** Leaves out the options that have no value. */
function optionWords(options: Record<string, string | false | undefined>): string[] {
  return Object.entries(options).flatMap(([name, value]) => (value ? `--${name} ${value}` : []));
}

function displayWords(display: Display): string[] {
  const { title, xLabel, yLabel, logX, logY, colorMap, bins } = display;
  return optionWords({
    title: title && quote(title),
    xlabel: xLabel && quote(xLabel),
    ylabel: yLabel && quote(yLabel),
    xlim: range(display.xRange),
    ylim: range(display.yRange),
    log: (logX ? 'x' : '') + (logY ? 'y' : ''),
    cmap: colorMap !== defaultDisplay.colorMap && colorMap,
    bins: bins !== defaultDisplay.bins && String(bins)
  });
}

function partWords({ type, snapshot, options = {} }: FigurePart, typed: boolean): string[] {
  const { chart, defaults } = plotType(type);
  const domain = snapshot.role === 'function' || chart?.placed ? domainOf(snapshot) : {};
  const settings = Object.entries(options)
    .filter(([key, value]) => `${value}` !== `${defaults[key]}`)
    .map(([key, value]) => `--set ${quote(`${key}=${value}`)}`);
  return [
    ...optionWords({ type: typed && type, x: range(domain?.x), y: range(domain?.y) }),
    ...settings
  ];
}

/**
 * The `%plot` line that draws the visible parts: the inverse of `parseMagic`. An option holds for
 * a whole line, so parts that need different ones get a line each.
 */
export function composeMagic(parts: readonly FigurePart[], display: Display): string {
  const visible = parts.filter(part => !part.hidden);
  if (!visible.length) {
    throw mistake('No plot is on show, so there is no %plot line to write. Plot something first.');
  }
  const typed = visible.some(({ type, snapshot }) => type !== typesFor(snapshot)[0]?.id);
  const lines = new Map<string, string[]>();
  for (const part of visible) {
    const options = [...partWords(part, typed), ...displayWords(display)].join(' ');
    lines.set(options, [...(lines.get(options) ?? []), expressionWords(part.name)]);
  }
  return [...lines]
    .map(([options, names]) => `%plot ${names.join(' ')} ${options}`.trimEnd())
    .join('\n');
}
