import {
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError
} from 'jsonc-parser';
import { decode } from './decode';
import {
  compileEntry,
  EntryError,
  LISTS,
  parsePattern,
  type Entry,
  type List,
  type RawEntry
} from './entry';
import type { TypeName } from './typename';
import { entryKeys, FILE_KEYS, validateEntry, type Fault } from './validate';

const MAX_SPEC_BYTES = 1024 * 1024;

/** A file with more is no spec, and a megabyte of mistakes would take minutes to word. */
const MAX_PROBLEMS = 100;

export interface SpecFile {
  path: string;
  bytes?: Uint8Array;
  /** Why the file could not be read. */
  error?: string;
}

export interface Problem {
  message: string;
  /** The types that the faulty entry was meant for. Empty when that is not known. */
  patterns: TypeName[];
}

export interface ParsedFile {
  entries: Entry[];
  problems: Problem[];
}

/** A faulty entry costs only itself. Faulty JSON costs the file, since its meaning is a guess. */
export function parseFile({ path, bytes, error }: SpecFile): ParsedFile {
  const refuse = (cause: string): ParsedFile => ({
    entries: [],
    problems: [{ message: `${path}: ${cause}`, patterns: [] }]
  });
  if (error !== undefined || !bytes) {
    return refuse(error ?? 'The file could not be read.');
  }
  if (bytes.length > MAX_SPEC_BYTES) {
    return refuse('The file is over the limit of 1 MB. Remove the entries that you do not need.');
  }
  try {
    return new FileParser(path, decode(bytes)).parse();
  } catch (thrown) {
    // The JSON parser recurses, so enough brackets overflow the stack.
    if (thrown instanceof RangeError) {
      return refuse('The file nests too deeply to be a spec.');
    }
    throw thrown;
  }
}

class FileParser {
  private readonly result: ParsedFile = { entries: [], problems: [] };
  private readonly lineStarts: number[];

  constructor(
    private readonly path: string,
    private readonly text: string
  ) {
    this.lineStarts = [
      0,
      ...Array.from(text.matchAll(/\r\n?|\n/g), end => end.index + end[0].length)
    ];
  }

  parse(): ParsedFile {
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, {
      allowTrailingComma: true,
      allowEmptyContent: true
    });
    if (errors.length) {
      const cause = printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      this.report(errors[0], `This is not valid JSON: ${cause}.`);
    } else if (root?.type === 'object') {
      this.parseLists(properties(root, FILE_KEYS));
    } else if (root) {
      this.report(root, 'A spec file must be an object, such as {"Vectors": []}.');
    }
    return this.result;
  }

  private parseLists(lists: [string, Node][]): void {
    const version = lists.find(([key]) => key === 'Version')?.[1];
    if (version && version.value !== 1) {
      const given = JSON.stringify(getNodeValue(version));
      this.report(
        version,
        `Version is ${given}, but this release reads version 1. Upgrade jupyterlab-cppscope, or correct it.`
      );
      return;
    }
    // The order of an object's keys means nothing, so it must not rank the alternatives.
    const rank = ([key]: [string, Node]): number => LISTS.indexOf(key as List);
    for (const [key, node] of lists.toSorted((a, b) => rank(a) - rank(b))) {
      const list = LISTS.find(name => name === key);
      if (list && node.type === 'array') {
        node.children?.forEach((entry, index) => this.parseEntry(list, entry, `${list}[${index}]`));
      } else if (list) {
        this.report(node, `${list} must be a list of entries, in [ ].`);
      } else if (!FILE_KEYS.includes(key)) {
        this.report(
          node,
          `${key} is not a list that a spec can have. The lists are ${LISTS.join(', ')}.`
        );
      }
    }
  }

  private parseEntry(list: List, node: Node, label: string): void {
    if (this.result.problems.length > MAX_PROBLEMS) {
      return;
    }
    const keys = node.type === 'object' ? properties(node, entryKeys(list)) : undefined;
    const raw = keys
      ? Object.fromEntries(keys.map(([key, value]) => [key, getNodeValue(value)]))
      : getNodeValue(node);
    const fault =
      repeatedKey(keys ?? []) ?? validateEntry(list, raw) ?? this.compile(list, raw, label);
    if (fault) {
      const at = keys?.findLast(([key]) => key === fault.key)?.[1] ?? node;
      this.report(at, fault.cause, label, patternsOf(raw?.TypeName));
    }
  }

  private compile(list: List, raw: RawEntry, label: string): Fault | undefined {
    try {
      for (const entry of compileEntry(list, raw, `${this.path}, ${label}`)) {
        this.result.entries.push(entry);
      }
    } catch (error) {
      if (error instanceof EntryError) {
        return { key: error.key, cause: error.message };
      }
      throw error;
    }
  }

  private report(
    { offset }: { offset: number },
    cause: string,
    label?: string,
    patterns: TypeName[] = []
  ): void {
    const { problems } = this.result;
    if (problems.length >= MAX_PROBLEMS) {
      const message = `${this.path}: The file has more than ${MAX_PROBLEMS} mistakes, so the rest of it was not read. Correct them, starting with: ${problems[0].message}`;
      problems[MAX_PROBLEMS] = { message, patterns: [] };
      return;
    }
    const line = this.lineStarts.findLastIndex(start => start <= offset) + 1;
    const where = [this.path, `line ${line}`, label].filter(Boolean).join(', ');
    problems.push({ message: `${where}: ${cause}`, patterns });
  }
}

/** An object's properties, with the known keys in their proper case. */
function properties(object: Node, known: string[]): [string, Node][] {
  return (object.children ?? []).map(({ children: [key, value] = [] }) => [
    known.find(name => name.toLowerCase() === key.value.toLowerCase()) ?? key.value,
    value
  ]);
}

function repeatedKey(keys: [string, Node][]): Fault | undefined {
  const seen = new Set<string>();
  const key = keys.find(([name]) => seen.has(name) || !seen.add(name))?.[0];
  return key === undefined ? undefined : { key, cause: `${key} is given twice.` };
}

function patternsOf(typeName: unknown): TypeName[] {
  return [typeName].flat().flatMap(text => {
    try {
      return typeof text === 'string' ? [parsePattern(text)] : [];
    } catch {
      return [];
    }
  });
}
