import type { List, RawEntry } from './entry';
import { typeNameOf } from './names';
import { printTypeName } from './typename';

/** Something of a type that an entry can name, with what it holds in one object. */
export interface Part {
  /** As a spec writes it. */
  formula: string;
  kind: 'pointer' | 'container' | 'integer';
  /** An integer's value, or a container's number of elements. */
  value?: number;
  /** Of a container that has rows of its own, how many. */
  rowCount?: number;
  /** Whether a pointer's elements are containers. */
  pointsToRows?: boolean;
}

export type Form = 'vector' | 'range' | 'matrix' | 'wrapper';

/** The user's choices. Each form uses only some of them. */
export interface Proposal {
  form: Form;
  data: string;
  size: string;
  last: string;
  /** Both are empty while the user has yet to say which is which. */
  rows: string;
  columns: string;
  rowMajor: boolean;
}

const DATA = /data|val|buf|ptr|mem|elem|cell|sample|coef|stor|begin|first|start/;
const LAST = /end|last|finish|stop/;
const SIZE = /size|len|count|num|^n$|^n_?elem/;
/** Names that say which of two extents counts the rows, and which the columns. */
const ROWS_AND_COLUMNS = [
  [/(?<!ar|g|nar)row|height/, /(?<!proto)col(?!ou?r)|width/],
  [/^n_?r$/, /^n_?c$/],
  [/^r$/, /^c$/],
  [/^h$/, /^w$/]
];
/** Names of two extents that programs use in either order. */
const EITHER_ORDER = [
  [/^n$/, /^m$/],
  [/^(n|dim|size|len)_?x$|^x_?(dim|size|len)$/, /^(n|dim|size|len)_?y$|^y_?(dim|size|len)$/],
  [/^n_?i$/, /^n_?j$/],
  [/\[0\]$|^(n|dim|size)_?1$/, /\[1\]$|^(n|dim|size)_?2$/]
];
const NO_EXTENT = /cap|alloc|reserv|stride|pitch|major|^ld/;

function named({ formula }: Part, pattern: RegExp): boolean {
  const name = formula.replace(/^.*[.>*]/, '').replace(/^(m_|_+|\$)|_+$/g, '');
  return pattern.test(name.toLowerCase());
}

/** The template's whole-number arguments, which may be its extents. */
export function templateParts(cppType: string): Part[] {
  return (typeNameOf(cppType).parts.at(-1)?.args ?? []).flatMap((argument, index) => {
    const text = printTypeName(argument);
    return /^\d+$/.test(text) ? [{ formula: `$N${index}`, kind: 'integer', value: +text }] : [];
  });
}

/** Whether its numbers lie in one run, which rows and columns can divide. */
export function isFlat({ kind, rowCount, pointsToRows }: Part): boolean {
  return kind !== 'integer' && rowCount === undefined && !pointsToRows;
}

function extentsOf(parts: Part[]): Part[] {
  return parts.filter(part => part.kind === 'integer' && !named(part, NO_EXTENT));
}

function pairsOf(parts: Part[]): Part[][] {
  const extents = extentsOf(parts);
  return extents.flatMap(r => extents.filter(c => c !== r).map(c => [r, c]));
}

function namedPair(parts: Part[], patterns: RegExp[][]): Part[] | undefined {
  const pairs = pairsOf(parts);
  return patterns
    .map(([first, second]) => pairs.find(([r, c]) => named(r, first) && named(c, second)))
    .find(Boolean);
}

function fills([r, c]: Part[], data: Part | undefined): boolean {
  return r.value! * c.value! === data?.value;
}

/** The two members that are likeliest a matrix's extents. Their order may be a guess. */
function extentPair(parts: Part[], data: Part | undefined): Part[] | undefined {
  return (
    namedPair(parts, [...ROWS_AND_COLUMNS, ...EITHER_ORDER]) ??
    pairsOf(parts).find(pair => pair.every(({ value }) => value! > 1) && fills(pair, data))
  );
}

/** The likeliest reading, by the members' names and values. Undefined if none can hold data. */
export function propose(parts: Part[]): Proposal | undefined {
  const stores = parts.filter(({ kind }) => kind !== 'integer');
  const likely = stores.filter(part => !named(part, /shape|dim|extent|stride|size/));
  const data = likely.find(p => named(p, DATA) && !named(p, LAST)) ?? likely[0] ?? stores[0];
  if (!data) {
    return undefined;
  }
  const extents = extentsOf(parts);
  const pointers = stores.filter(part => part !== data && part.kind === 'pointer');
  const last = pointers.find(part => named(part, LAST) && !named(part, /cap|storage/));
  const size = extents.find(part => named(part, SIZE));
  const pair = extentPair(parts, data);
  const [rows, columns] = namedPair(parts, ROWS_AND_COLUMNS) ?? [];
  const partlyUsed = !pair && size && size.value! < (data.rowCount ?? data.value!);
  const isWhole = data.kind === 'container' && !partlyUsed;
  const proposal: Proposal = {
    form:
      pair && isFlat(data) ? 'matrix' : isWhole ? 'wrapper' : last && !size ? 'range' : 'vector',
    data: data.formula,
    size: (size ?? extents[0] ?? parts.find(({ kind }) => kind === 'integer'))?.formula ?? '',
    last: (last ?? pointers[0])?.formula ?? '',
    rows: rows?.formula ?? '',
    columns: columns?.formula ?? '',
    rowMajor: true
  };
  // `*p` is only the first row if one extent is its length, and the other counts the rows.
  const ofRows = pointers.find(({ formula }) => `*${formula}` === data.formula);
  const width = pair && !fills(pair, data) && pair.findLast(({ value }) => value === data.value);
  return ofRows && width
    ? {
        ...proposal,
        form: 'vector',
        data: ofRows.formula,
        size: pair.find(extent => extent !== width)!.formula
      }
    : proposal;
}

/** Whether the user has yet to say which member counts a matrix's rows, and which its columns. */
export function isUndecided({ form, rows, columns }: Proposal): boolean {
  return form === 'matrix' && !(rows && columns);
}

/** One choice, and those that follow from it. */
export function choose(parts: Part[], proposal: Proposal, choice: Partial<Proposal>): Proposal {
  const chosen = { ...proposal, ...choice };
  const data = parts.find(({ formula }) => formula === chosen.data);
  if (chosen.form === 'matrix' && data && !isFlat(data)) {
    chosen.data = parts.find(isFlat)?.formula ?? chosen.data;
  }
  for (const [own, other] of [
    ['rows', 'columns'],
    ['columns', 'rows']
  ] as const) {
    // Of two extents, choosing one decides the other.
    if (choice[own] && [choice[own], ''].includes(proposal[other])) {
      const pair = (extentPair(parts, data) ?? []).map(({ formula }) => formula);
      const rest = pair.filter(formula => formula !== choice[own]);
      chosen[other] = rest.length === 1 ? rest[0] : proposal[other];
    }
  }
  return chosen;
}

/** How many of a container's elements a matrix leaves out, as when it has channels or padding. */
export function unread(parts: Part[], { form, data, rows, columns }: Proposal): number {
  const [held, height, width] = [data, rows, columns].map(
    name => parts.find(({ formula }) => formula === name)?.value ?? NaN
  );
  return form === 'matrix' && held > height * width ? held - height * width : 0;
}

/** The entry for a type and for every other instance of its template. */
export function entryOf(cppType: string, proposal: Proposal): { list: List; entry: RawEntry } {
  const { form, data, size, last, rows, columns, rowMajor } = proposal;
  const count = (formula: string): string | number => (/^\d+$/.test(formula) ? +formula : formula);
  const forms: Record<Form, [List, Omit<RawEntry, 'TypeName'>]> = {
    vector: ['Vectors', { MemberPointer: data, MemberSize: count(size) }],
    range: ['Vectors', { MemberPointer: data, MemberLast: last }],
    matrix: [
      'ConsecutiveMatrices',
      {
        MemberPointer: data,
        MemberRowSize: count(rows),
        MemberColumnSize: count(columns),
        RowMajor: rowMajor ? 'TRUE' : 'FALSE'
      }
    ],
    wrapper: ['Wrappers', { MemberData: data }]
  };
  const [list, keys] = forms[form];
  const { parts } = typeNameOf(cppType);
  const names = parts.map(({ name, args }, at) => {
    const wildcard = (_: unknown, index: number): string =>
      at === parts.length - 1 && Object.values(keys).includes(`$N${index}`) ? `$N${index}` : '*';
    return args?.length ? `${name}<${args.map(wildcard).join(', ')}>` : name;
  });
  return { list, entry: { TypeName: names.join('::'), ...keys } };
}
