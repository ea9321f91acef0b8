import { mistake, oneOf } from '../data/spelling';
import { dataFormats, extensionOf } from '../formats/arrays';
import { parseExpression } from '../inspect/memory/expression';
import { defaultDisplay } from '../plots/shared/display';
import { optionNamed, optionNames } from './options';
import type { Request } from './request';
import { splitWords, type Word } from './words';

/** Room for as many values as a figure holds, each as `y vs x by t`, and for every option. */
const MAX_WORDS = 1000;

/** Editors and web pages turn two hyphens into a dash. `-v` is C++, but `-title` is a slip. */
function isOption({ text, quoted }: Word): boolean {
  const slip = text.length > 2 && optionNames.includes(`-${text.split('=')[0]}`);
  return !quoted && (/^(--|[–—]\w)/.test(text) || slip);
}

/** Takes the text after `%plot`. It reads nothing of the program. */
export function parseMagic(line: string): Request {
  const words = splitWords(line);
  if (words.length > MAX_WORDS) {
    throw mistake(`This %plot has more than ${MAX_WORDS} words. Split it into several lines.`);
  }
  const last = words.at(-1);
  if (last?.open) {
    throw mistake(`The ${last.open} in ${line.slice(last.start).trim()} is never closed.`);
  }
  const request: Request = {
    expressions: [],
    settings: {},
    display: { ...defaultDisplay },
    domain: {},
    files: [],
    dock: false,
    help: line.trim() === '-h'
  };
  for (let word; (word = words.shift());) {
    if (isOption(word)) {
      takeOption(request, word, words);
    } else {
      request.expressions.push(takeExpression(word, words));
    }
  }
  if (request.figure === undefined) {
    request.expressions = [...new Set(request.expressions.map(one => parseExpression(one).text))];
    if (!request.help) {
      checkWhole(request);
    }
  } else if (request.grid) {
    throw mistake('--grid and --figure both give a layout. Leave one of them out.');
  }
  return request;
}

function takeOption(request: Request, { text }: Word, rest: Word[]): void {
  const [name, ...attached] = text.split('=');
  const option = optionNamed(oneOf('option', name, optionNames))!;
  if (attached.length && !option.value) {
    throw mistake(`${name} takes no value. Write ${name} in place of ${text}.`);
  }
  if (attached.length || !option.value) {
    option.apply(request, attached.join('='), name);
  } else if (rest.length && !isOption(rest[0])) {
    option.apply(request, rest.shift()!.text, name);
  } else {
    throw mistake(`${name} needs a value: ${name} ${option.value}.`);
  }
}

function takeExpression(first: Word, rest: Word[]): string {
  const follows = (word: string, at = 0) => rest[at]?.text === word && !rest[at].quoted;
  let text = operand(first);
  if (follows('vs')) {
    const [, x] = rest.splice(0, 2);
    if (!x || isOption(x)) {
      throw mistake(`vs needs an expression on each side, as in ${text} vs x.`);
    }
    text += ` vs ${operand(x)}`;
    // In `ay vs ax by vs bx`, it is a variable.
    if (follows('by') && rest[1] && !isOption(rest[1]) && !follows('vs', 1)) {
      text += ` by ${operand(rest.splice(0, 2)[1])}`;
    }
    if (follows('vs')) {
      throw mistake(`${text} is followed by another vs. Write each pair out, as in a vs x b vs x.`);
    }
  }
  return text;
}

function operand({ text }: Word): string {
  if (/^[-+*/%^&|<>=!?:]+$/.test(text)) {
    throw mistake(
      `${text} is no expression. Put quotes around one that has spaces, as in "a ${text} b".`
    );
  }
  if (text.startsWith(',') || text.endsWith(',')) {
    throw mistake(
      `${text} has a stray comma. Separate expressions by spaces, and write a pointer's length as p,n.`
    );
  }
  return text;
}

export function checkWhole({ expressions, files, type, grid }: Request): void {
  if (!expressions.length) {
    throw mistake('%plot needs something to plot, as in %plot u. See %plot --help.');
  }
  if (grid && expressions.length > grid.rows * grid.columns) {
    throw mistake(
      `--grid ${grid.rows}x${grid.columns} has too few cells for ${expressions.length} values. Give it more rows or columns.`
    );
  }
  const types = type?.split(',').length ?? 1;
  if (types > 1 && types !== expressions.length) {
    throw mistake(
      `--type has ${types} types for ${expressions.join(', ')}. Give one type for all values, or one for each.`
    );
  }
  const file = files.find(path => extensionOf(path) in dataFormats);
  if (file && expressions.length > 1) {
    throw mistake(
      `--save ${file} holds one value, but there are ${expressions.length}: ${expressions.join(', ')}. Save each with a %plot line of its own.`
    );
  }
}
