import { mistake, oneOf } from '../data/spelling';
import { colorMaps } from '../draw/colors';
import { sessionControls } from '../edit/settings';
import type { Limits } from '../figure/axis';
import { dataFormats, extensionOf } from '../formats/arrays';
import { MAX_PLOTS } from '../formats/stored/limits';
import type { Interval } from '../inspect/evaluation';
import { plotTypes } from '../plots';
import { refuseInMagic } from '../plots/extensions';
import { numberOf, parseValue, wanted } from '../plots/shared/controls';
import { MAX_BINS } from '../transform/bins';
import type { Request } from './request';

export interface Option {
  name: string;
  /** What stands for its value in the help. A flag has none. */
  value?: string;
  summary: string;
  /** The values that Tab offers. */
  choices?: readonly string[];
  /** `name` is the option's own, for messages. */
  apply(request: Request, text: string, name: string): void;
}

const TYPES = plotTypes.map(type => type.id);
const LOG_AXES = ['x', 'y', 'xy'];
const EXTENSIONS = [...Object.keys(dataFormats), '.svg', '.json'];
const CONTROLS = [sessionControls, ...plotTypes.map(type => type.controls ?? {})];
const SETTINGS = [...new Set(CONTROLS.flatMap(Object.keys))];
const INPUTS = [...new Set(plotTypes.flatMap(type => Object.keys(type.inputs ?? {})))];
const [LEAST_SIZE, MOST_SIZE] = [150, 4000];

function refuse(name: string, what: string, text: string): never {
  throw mistake(`${name} takes ${what}, not ${text || '""'}.`);
}

function forAxes(option: (axis: 'x' | 'y') => Option): Option[] {
  return [option('x'), option('y')];
}

/** Parsing, the help, completion and the manual's table all come from this list. */
export const options: readonly Option[] = Object.freeze<Option[]>([
  {
    name: '--type',
    value: 'TYPE',
    summary: 'the plot type; several, with commas between, go to the values in turn',
    choices: TYPES,
    apply: (request, text) => {
      const ids = text.split(',');
      ids.forEach(refuseInMagic);
      request.type = ids.map(one => oneOf('plot type', one, TYPES)).join();
    }
  },
  {
    name: '--title',
    value: 'TEXT',
    summary: 'the title of the figure',
    apply: ({ display }, text) => (display.title = text)
  },
  ...forAxes(axis => ({
    name: `--${axis}label`,
    value: 'TEXT',
    summary: `the label of the ${axis} axis`,
    apply: ({ display }, text) => (display[`${axis}Label`] = text)
  })),
  ...forAxes(axis => ({
    name: `--${axis}lim`,
    value: 'LOW:HIGH',
    summary: `the range of the ${axis} axis; an end that is left out follows the data`,
    apply: ({ display }, text, name) => {
      display[`${axis}Range`] =
        limitsOf(text) ?? refuse(name, 'a rising range, as in -1:1 or 0:', text);
    }
  })),
  {
    name: '--log',
    value: LOG_AXES.join('|'),
    summary: 'the axes that are logarithmic',
    choices: LOG_AXES,
    apply: ({ display }, text, name) => {
      const axes = LOG_AXES.includes(text) ? text : refuse(name, 'x, y or xy', text);
      display.logX ||= axes.includes('x');
      display.logY ||= axes.includes('y');
    }
  },
  {
    name: '--cmap',
    value: 'NAME',
    summary: 'the colour map',
    choices: colorMaps,
    apply: (request, text) => {
      request.display.colorMap = oneOf('colour map', text, colorMaps);
      request.colorMapGiven = true;
    }
  },
  {
    name: '--bins',
    value: 'N',
    summary: 'the number of bins of a histogram, or auto',
    apply: ({ display }, text, name) => {
      display.bins =
        (text === 'auto' ? text : wholeOf(text, 1, MAX_BINS)) ??
        refuse(name, `auto or a whole number from 1 to ${MAX_BINS}`, text);
    }
  },
  {
    name: '--size',
    value: 'WxH',
    summary: 'the width and height in pixels, as in 800x400',
    apply: (request, text, name) => {
      const sides = text.split(/[x×,]/i).map(side => wholeOf(side, LEAST_SIZE, MOST_SIZE));
      const [width, height] = sides;
      request.size =
        sides.length === 2 && width && height
          ? { width, height }
          : refuse(name, `pixels from ${LEAST_SIZE} to ${MOST_SIZE}, as in 800x400`, text);
    }
  },
  ...forAxes(axis => ({
    name: `--${axis}`,
    value: 'FROM:TO',
    summary: `a function's domain in ${axis}, or the ${axis} of a matrix's first and last ${axis === 'x' ? 'column' : 'row'}`,
    apply: ({ domain }, text, name) => {
      domain[axis] =
        intervalOf(text) ?? refuse(name, 'a rising range with both ends, as in 0:6.28', text);
    }
  })),
  {
    name: '--set',
    value: 'KEY=VALUE',
    summary: 'a display setting or an option of the plot type, as in slice=5',
    choices: SETTINGS.map(key => `${key}=`),
    apply: (request, text, name) => {
      const [, word, value] =
        /^([^=]*)=(.*)$/s.exec(text) ?? refuse(name, 'KEY=VALUE, as in slice=5', text);
      const key = oneOf('plot option', word, SETTINGS);
      // Types may share a key and differ in its values. Which one counts is known after the read.
      const controls = CONTROLS.flatMap(each => each[key] ?? []);
      const [parsed] = controls.map(each => parseValue(each, value)).filter(is => is !== undefined);
      if (parsed === undefined) {
        refuse(key, wanted(controls[0]), value);
      }
      (key in sessionControls ? request.display : request.settings)[key] = parsed;
    }
  },
  {
    name: '--with',
    value: 'NAME=EXPR',
    summary: 'an input for each value whose plot type takes it, as in opacity=w',
    choices: INPUTS.map(input => `${input}=`),
    apply: (request, text, name) => {
      const [, word, expression] =
        /^([^=]*)=(.*\S.*)$/s.exec(text) ?? refuse(name, 'NAME=EXPR, as in opacity=w', text);
      const input = oneOf('input', word, INPUTS);
      request.inputs = { ...request.inputs, [input]: expression.trim() };
    }
  },
  {
    name: '--grid',
    value: 'RxC',
    summary: 'put each value in a cell of its own, in so many rows and columns',
    choices: ['1x2', '2x1', '2x2', '2x3', '3x1', '3x3'],
    apply: (request, text, name) => {
      const counts = text.split(/[x×,]/i).map(count => wholeOf(count, 1, MAX_PLOTS));
      const [rows, columns] = counts;
      request.grid =
        counts.length === 2 && rows && columns && rows * columns <= MAX_PLOTS
          ? { rows, columns }
          : refuse(name, `rows and columns, as in 2x2, for up to ${MAX_PLOTS} cells`, text);
    }
  },
  {
    name: '--figure',
    value: 'FILE',
    summary: 'draw a figure file; expressions replace its own, in order or as KEY=EXPR',
    apply: (request, text, name) => (request.figure = text || refuse(name, 'a file name', text))
  },
  {
    name: '--save',
    value: 'FILE',
    summary: 'also write the data (.npy, .csv) or the figure (.svg, .json)',
    apply: ({ files }, text, name) => {
      if (!extensionOf(text)) {
        refuse(name, `a file name that ends in ${EXTENSIONS.join(', ')}`, text);
      }
      oneOf('file format', extensionOf(text), EXTENSIONS);
      files.push(text);
    }
  },
  {
    name: '--dock',
    summary: 'also show it in the plot window',
    apply: request => (request.dock = true)
  },
  {
    name: '--help',
    summary: 'print this list',
    apply: request => (request.help = true)
  }
]);

export const optionNames = options.map(option => option.name);

export function optionNamed(name: string): Option | undefined {
  return options.find(option => option.name === name);
}

export function usageOf({ name, value }: Option): string {
  return value ? `${name} ${value}` : name;
}

// Parsers of option values. Each gives undefined for text that is no such value.

function wholeOf(text: string, least: number, most: number): number | undefined {
  const value = numberOf(text) ?? NaN;
  return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
}

function limitsOf(text: string): Limits | undefined {
  return (parseValue({ kind: 'range', label: '' }, text) as Limits | null) ?? undefined;
}

function intervalOf(text: string): Interval | undefined {
  const [low, high] = limitsOf(text) ?? [null, null];
  return low === null || high === null || !Number.isFinite(high - low) ? undefined : [low, high];
}
