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
}

export type Form = 'vector' | 'range' | 'matrix' | 'wrapper';

/** The user's choices. Each form uses only some of them. */
export interface Proposal {
  form: Form;
  data: string;
  size: string;
  last: string;
  rows: string;
  columns: string;
  rowMajor: boolean;
}

const DATA = /data|val|buf|ptr|mem|elem|cell|sample|coef|stor|begin|first|start/;
const LAST = /end|last|finish|stop/;
const SIZE = /size|len|count|num|^n$|^n_?elem/;
const ROWS = /row|height|^(nr|r|h|ny|m)$|\[0\]$/;
const COLUMNS = /col|width|^(nc|c|w|nx|n)$|\[1\]$/;
const NO_EXTENT = /cap|alloc|reserv|stride|pitch|major|^ld/;

function named({ formula }: Part, pattern: RegExp): boolean {
  const name = formula.replace(/^.*[.>]/, '').replace(/^(m_|_+|\$)|_+$/g, '');
  return pattern.test(name.toLowerCase());
}

/** The template's whole-number arguments, which may be its extents. */
export function templateParts(cppType: string): Part[] {
  return (typeNameOf(cppType).parts.at(-1)?.args ?? []).flatMap((argument, index) => {
    const text = printTypeName(argument);
    return /^\d+$/.test(text) ? [{ formula: `$N${index}`, kind: 'integer', value: +text }] : [];
  });
}

/** The likeliest reading, by the members' names and values. Undefined if none can hold data. */
export function propose(parts: Part[]): Proposal | undefined {
  const stores = parts.filter(({ kind }) => kind !== 'integer');
  const likely = stores.filter(part => !named(part, /shape|dim|extent|stride|size/));
  const data = likely.find(p => named(p, DATA) && !named(p, LAST)) ?? likely[0] ?? stores[0];
  if (!data) {
    return undefined;
  }
  const integers = parts.filter(({ kind }) => kind === 'integer');
  const extents = integers.filter(part => !named(part, NO_EXTENT));
  const pointers = stores.filter(part => part !== data && part.kind === 'pointer');
  const last = pointers.find(part => named(part, LAST) && !named(part, /cap|storage/));
  const size = extents.find(part => named(part, SIZE));
  const pairs = extents.flatMap(r => extents.filter(c => c !== r).map(c => [r, c]));
  const fills = ([r, c]: Part[]): boolean =>
    r.value! > 1 && c.value! > 1 && r.value! * c.value! === data.value;
  const pair = pairs.find(([r, c]) => named(r, ROWS) && named(c, COLUMNS)) ?? pairs.find(fills);
  const [rows, columns] = pair ?? pairs[0] ?? [integers[0], integers[0]];
  const partlyUsed = size && size.value! < data.value!;
  const isWhole = data.kind === 'container' && !partlyUsed;
  return {
    form: pair ? 'matrix' : isWhole ? 'wrapper' : last && !size ? 'range' : 'vector',
    data: data.formula,
    size: (size ?? extents[0] ?? integers[0])?.formula ?? '',
    last: (last ?? pointers[0])?.formula ?? '',
    rows: rows?.formula ?? '',
    columns: columns?.formula ?? '',
    rowMajor: true
  };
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
