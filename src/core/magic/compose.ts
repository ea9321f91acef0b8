import { mistake } from '../data/spelling';
import type { FigurePart } from '../edit/compose';
import { sessionControls, sessionDefaults } from '../edit/settings';
import type { Limits } from '../figure/axis';
import type { PlotOptions } from '../figure/document';
import type { Draft } from '../formats/figure-file/document';
import { domainOf } from '../inspect/evaluation';
import { plotType, typesFor } from '../plots';
import { valueText, type Controls } from '../plots/shared/controls';
import { defaultDisplay, type Display } from '../plots/shared/display';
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

/** A `--set` for each value that is not its default. */
function setWords(controls: Controls, values: PlotOptions, defaults: PlotOptions): string[] {
  return Object.entries(controls).flatMap(([key, control]) => {
    const [text, usual] = [{ ...defaults, ...values }[key], defaults[key]].map(value =>
      valueText(control, value)
    );
    return text === usual ? [] : `--set ${quote(`${key}=${text}`)}`;
  });
}

function displayWords(display: Display): string[] {
  const { title, xLabel, yLabel, xRange, yRange, logX, logY, colorMap, bins, ...rest } = display;
  const own = optionWords({
    title: title && quote(title),
    xlabel: xLabel && quote(xLabel),
    ylabel: yLabel && quote(yLabel),
    xlim: range(xRange),
    ylim: range(yRange),
    log: (logX ? 'x' : '') + (logY ? 'y' : ''),
    cmap: colorMap !== defaultDisplay.colorMap && colorMap,
    bins: bins !== defaultDisplay.bins && String(bins)
  });
  return [...own, ...setWords(sessionControls, rest, sessionDefaults)];
}

function partWords({ type, snapshot, options = {} }: FigurePart, typed: boolean): string[] {
  const { chart, controls = {}, defaults } = plotType(type);
  const domain = snapshot.role === 'function' || chart?.placed ? domainOf(snapshot) : {};
  return [
    ...optionWords({ type: typed && type, x: range(domain?.x), y: range(domain?.y) }),
    ...setWords(controls, options, defaults)
  ];
}

/** The `%plot` line for a figure file. It names each value, so that all can be read. */
export function composeFigureMagic(path: string, draft: Draft, { samples }: Display): string {
  const names = [...new Set(draft.plots?.map(({ data }) => data))];
  const settings = setWords(sessionControls, { samples }, sessionDefaults);
  // A number keeps an expression that has = in it from being taken for KEY=EXPRESSION.
  const words = names.map((name, i) =>
    name.includes('=') ? quote(`${i + 1}=${name}`) : expressionWords(name)
  );
  return ['%plot', ...words, '--figure', quote(path), ...settings].join(' ');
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
