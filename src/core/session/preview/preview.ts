import { hasCode, messageOf, ScopeError } from '../../data/errors';
import { formatValue } from '../../data/number-format';
import { SnapshotOwner } from '../../data/owner';
import type { Outline, Stats } from '../../data/snapshot';
import { withoutKeys } from '../../data/values';
import type { ExecutionContext } from '../../inspect/client/program';
import type { Inspector } from '../../inspect/inspector';
import { postfix } from '../../inspect/memory/advice';
import { isReserved, nameOf } from '../../inspect/memory/types';
import { Reader } from '../../inspect/read/reader';
import { thumbnailOf, type Thumbnail } from './thumbnail';

/** The most that the bridge copies for a preview. The page gets only its overview. */
export const PREVIEW_BYTES = 256 * 2 ** 20;
/** The most that the page reads itself, as it must for linked, nested and sparse containers. */
const PAGE_BYTES = 2 * 2 ** 20;
/** How much of an object without numbers is compared to notice a change. */
const COMPARED_BYTES = 1024;
const MOST_MEMBERS = 200;

export interface Child {
  name: string;
  expression: string;
}

/** What a row of the side panel shows of a value. */
export interface Preview {
  /** `large` can be plotted but was not copied. `opaque` holds no numbers that a spec knows of. */
  kind: 'scalar' | 'array' | 'large' | 'opaque' | 'unreadable';
  cppType?: string;
  outline?: Outline;
  /** A scalar's value. */
  value?: string;
  stats?: Stats;
  thumbnail?: Thumbnail;
  /** Why there are no numbers, with the way out. */
  reason?: string;
  members?: Child[];
  /** Whether a spec entry for its type could make it plottable. */
  lacksSpec?: boolean;
  /** Equal for equal contents; absent when they were not seen. */
  digest?: string;
}

/** An inspector that refuses once the answer is not wanted, or has pulled too much to the page. */
export function withLimits(inspector: Inspector, wanted: () => boolean): Inspector {
  let left = PAGE_BYTES;
  return new Proxy(inspector, {
    get(target, key) {
      const member = Reflect.get(target, key);
      if (typeof member !== 'function') {
        return member;
      }
      return async (...args: unknown[]) => {
        if (!wanted()) {
          throw new ScopeError('cancelled', 'The preview is no longer wanted.');
        }
        if (key === 'bytes' && (left -= args[1] as number) < 0) {
          throw new ScopeError('limit', 'It is too large to preview. Plot it to see it.');
        }
        return member.apply(target, args);
      };
    }
  });
}

/** Gives undefined for a fault of the value, and passes on what ends the whole reading. */
export function rethrowIfFatal(error: unknown): undefined {
  if (hasCode(error, 'moved', 'cancelled')) {
    throw error;
  }
}

/** It runs no C++ and keeps no copy. A bad value gives a preview that says what is wrong. */
export async function previewOf(
  { inspector, specs }: Pick<ExecutionContext, 'inspector' | 'specs'>,
  expression: string,
  maxBytes = PREVIEW_BYTES
): Promise<Preview> {
  const reader = new Reader(inspector, specs, { maxBytes });
  let outline: Outline | undefined;
  try {
    outline = await reader.outline(expression);
    const copier = outline.sparse
      ? new Reader(inspector, specs, { maxBytes: Math.min(maxBytes, PAGE_BYTES) })
      : reader;
    const snapshot = await copier.read(expression);
    const { cppType, dtype, shape, values, role } = snapshot;
    await new SnapshotOwner().during(async owner => {
      owner.take(snapshot);
      // The page has walked all the nodes of a map, so its numbers are few.
      await (role === 'map' ? values.load() : undefined);
    });
    const shown = withoutKeys(snapshot);
    const known = {
      cppType,
      outline,
      stats: shown.stats,
      digest: `${cppType} ${shape} ${snapshot.digest}`
    };
    return shape.length || !values.data
      ? { kind: 'array', ...known, thumbnail: thumbnailOf(shown) }
      : { kind: 'scalar', ...known, value: formatValue(dtype, values.data, 0) };
  } catch (error) {
    rethrowIfFatal(error);
    const cppType = outline?.cppType ?? (await reader.cppType(expression).catch(rethrowIfFatal));
    const known = { cppType, outline, reason: messageOf(error) };
    if (hasCode(error, 'unplottable')) {
      const inside = await lookInside(reader, inspector, expression).catch(rethrowIfFatal);
      return { kind: 'opaque', ...known, ...inside };
    }
    return hasCode(error, 'limit')
      ? { kind: 'large', ...known }
      : { kind: 'unreadable', ...known, digest: known.reason };
  }
}

async function lookInside(
  reader: Reader,
  inspector: Inspector,
  expression: string
): Promise<Partial<Preview>> {
  const { type, address } = await reader.place(expression);
  const digest = `${nameOf(type)} ${await inspector.bytes(address, Math.min(type.size, COMPARED_BYTES))}`;
  const length = await reader.length(expression).catch(rethrowIfFatal);
  const ofEach = async (): Promise<Child[]> =>
    (await reader.memberNamesOfEach(expression)).map(name => ({
      name,
      expression: `${postfix(expression)}[:].${name}`
    }));
  const listed = await (length ? ofEach() : reader.members(expression)).catch(rethrowIfFatal);
  const members = (length === 0 ? [] : (listed ?? []))
    .filter(({ name }) => !isReserved(name))
    .slice(0, MOST_MEMBERS)
    .map(child => (length ? { ...child, name: `[:].${child.name}` } : child));
  const own = type.kind === 'pointer' ? type.target : type;
  const lacksSpec = own.kind === 'class' && !nameOf(own).startsWith('std::') && members.length > 0;
  return { digest, members, lacksSpec };
}
