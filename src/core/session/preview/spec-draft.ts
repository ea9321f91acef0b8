import { elementCount } from '../../data/dtype';
import { messageOf, ScopeError } from '../../data/errors';
import type { Transport } from '../../inspect/client/transport';
import { isInteger, nameOf, scalarOf } from '../../inspect/memory/types';
import type { Reader } from '../../inspect/read/reader';
import type { SpecFile } from '../../inspect/spec/file';
import { shortName } from '../../inspect/spec/names';
import {
  entryOf,
  propose,
  templateParts,
  type Part,
  type Proposal
} from '../../inspect/spec/propose';
import { withEntry } from '../../inspect/spec/propose-file';
import { loadSpecs } from '../../inspect/spec/specs';
import type { Follower } from '../follower';
import { withLimits, previewOf, rethrowIfFatal, type Preview } from './preview';

/** A container of at most this many integers may be a list of extents. */
const MOST_EXTENTS = 3;

async function integerAt(reader: Reader, formula: string, expression: string): Promise<Part> {
  return { formula, kind: 'integer', value: Number((await reader.head(expression, 1)).data[0]) };
}

async function partsOfMember(
  reader: Reader,
  formula: string,
  expression: string,
  depth: number
): Promise<Part[]> {
  const { type } = await reader.place(expression);
  if (scalarOf(type)) {
    return isInteger(type) && nameOf(type) !== 'bool'
      ? [await integerAt(reader, formula, expression)]
      : [];
  }
  if (type.kind === 'pointer' ? scalarOf(type.target) : /^std::\w+_ptr<.*\[\]/.test(nameOf(type))) {
    return [{ formula, kind: 'pointer', pointsToRows: /_ptr<std::(?!complex)/.test(nameOf(type)) }];
  }
  const isPointer = type.kind === 'pointer' || /^std::\w+_ptr</.test(nameOf(type));
  const outline = await reader.outline(expression).catch(rethrowIfFatal);
  if (outline) {
    const { shape, dtype } = outline;
    const value = elementCount(shape);
    const rowCount = shape.length > 1 ? shape[0] : undefined;
    if (isPointer) {
      // It may point to one container, or to the first of several.
      return [
        { formula: `*${formula}`, kind: 'container', value, rowCount },
        { formula, kind: 'pointer', pointsToRows: true }
      ];
    }
    const listsExtents = shape.length === 1 && value <= MOST_EXTENTS && dtype.includes('int');
    const extents = Array.from({ length: listsExtents ? value : 0 }, (_, at) =>
      integerAt(reader, `${formula}[${at}]`, `${expression}[${at}]`)
    );
    return [{ formula, kind: 'container', value, rowCount }, ...(await Promise.all(extents))];
  }
  const inner = depth && (isPointer || !nameOf(type).startsWith('std::'));
  const prefix = formula + (isPointer ? '->' : '.');
  const parts = inner ? await partsOf(reader, expression, prefix, 0) : [];
  return type.kind === 'pointer' && type.target.kind === 'class'
    ? [...parts, { formula, kind: 'pointer' }]
    : parts;
}

async function partsOf(reader: Reader, of: string, prefix: string, depth: number): Promise<Part[]> {
  const parts = (await reader.members(of)).map(({ name, expression }) =>
    partsOfMember(reader, prefix + name, expression, depth).catch(rethrowIfFatal)
  );
  return (await Promise.all(parts)).flatMap(found => found ?? []);
}

/** Numbers of one type that lie side by side, as in `struct Point { double x, y, z; }`. */
async function adjacentParts(reader: Reader, expression: string): Promise<Part[]> {
  const members = await reader.members(expression);
  const places = await Promise.all(members.map(member => reader.place(member.expression)));
  const adjacent = places.every(
    ({ type, address }, at) =>
      scalarOf(type) &&
      type.id === places[0].type.id &&
      address === places[0].address + at * type.size
  );
  return adjacent && places.length > 1
    ? [
        { formula: `&${members[0].name}`, kind: 'pointer' },
        { formula: String(places.length), kind: 'integer', value: places.length }
      ]
    : [];
}

/** "Make plottable": a spec entry in the making, for the type of one variable. */
export class SpecDraft {
  private constructor(
    private readonly follower: Follower,
    private readonly transport: Transport,
    readonly expression: string,
    readonly cppType: string,
    readonly parts: Part[],
    readonly proposal: Proposal
  ) {}

  static open(follower: Follower, transport: Transport, expression: string): Promise<SpecDraft> {
    return follower.whenStill(async ({ reader }) => {
      const { type } = await reader.place(expression);
      const cppType = nameOf(type.kind === 'pointer' ? type.target : type);
      let parts = [...(await partsOf(reader, expression, '', 1)), ...templateParts(cppType)];
      parts = propose(parts) ? parts : await adjacentParts(reader, expression);
      const proposal = propose(parts);
      if (!proposal) {
        throw new ScopeError(
          'unplottable',
          `${shortName(cppType)} has no member that is an array, a container or a pointer to numbers. Plot its members one by one, or write its entry in cppscope.spec.json.`
        );
      }
      return new SpecDraft(follower, transport, expression, cppType, parts, proposal);
    });
  }

  /** The variable as it would read once the entry is saved. */
  async preview(proposal: Proposal): Promise<Preview> {
    try {
      const specs = loadSpecs((await this.edited(proposal)).files);
      return await this.follower.whenStill(({ inspector }) =>
        previewOf({ inspector: withLimits(inspector, () => true), specs }, this.expression)
      );
    } catch (error) {
      return { kind: 'unreadable', reason: messageOf(error) };
    }
  }

  /** Gives the file's path on the kernel's machine. */
  async save(proposal: Proposal): Promise<string> {
    const { stamp, path, bytes } = await this.edited(proposal);
    const content = Array.from(bytes, byte => byte.toString(16).padStart(2, '0')).join('');
    await this.transport.request('saveSpec', { stamp, content });
    return path;
  }

  private async edited(
    proposal: Proposal
  ): Promise<{ stamp: string; path: string; bytes: Uint8Array; files: SpecFile[] }> {
    const { body, buffers } = await this.transport.request('specs', {});
    const { stamp, own: path } = body;
    const files = body.files.map((file, index) => ({ ...file, bytes: buffers[index] }));
    const own = files.find(file => file.path === path) ?? { path, bytes: new Uint8Array() };
    const { list, entry } = entryOf(this.cppType, proposal);
    const bytes = withEntry(own, list, entry);
    return { stamp, path, bytes, files: [...files.filter(file => file !== own), { path, bytes }] };
  }
}
