import { elementCount, itemSize } from '../../data/dtype';
import { hasCode } from '../../data/errors';
import type { CopyRequest, Place } from '../inspector';
import { nameOf } from '../memory/types';
import { packed } from '../memory/view';
import { MAX_DEPTH } from '../read/open';
import { canonicalName } from '../spec/names';
import type { ExecutionContext } from './program';
import type { ValueHead, WatchSource } from './protocol';

export interface Watched extends Pick<ValueHead, 'cppType' | 'dtype' | 'shape'> {
  name: string;
  source?: WatchSource;
}

export interface WatchedPlan {
  request: CopyRequest;
  notes: string[];
  /** Absent if reading the path would not give the watch's type and shape. */
  expression?: string;
}

/** A name is any text, so a refusal only means that it names no such variable. */
const orNone = <T>(work: Promise<T>): Promise<T | undefined> =>
  work.catch(error => (hasCode(error, 'moved', 'unavailable') ? Promise.reject(error) : undefined));

/**
 * The path to the very object that was watched, if it still has one: its name, or else a notebook
 * variable or a member of one. Locals count by name only, since their addresses are used again.
 */
export async function pathToWatched(
  context: ExecutionContext,
  watched: Watched
): Promise<string | undefined> {
  const { reader, inspector } = context;
  const { name, source } = watched;
  if (!source || source.pointer) {
    return undefined;
  }
  const cppType = canonicalName(watched.cppType);
  const isIt = (place?: Place): boolean =>
    place?.address === source.address && nameOf(place.type) === cppType;
  const holdsIt = (place?: Place): boolean =>
    !!place && place.address <= source.address && source.address < place.address + place.type.size;

  const within = async (path: string, place: Place, depth: number): Promise<string | undefined> => {
    if (isIt(place)) {
      return path;
    }
    const opens = place.type.kind === 'class' && depth < MAX_DEPTH;
    for (const { expression } of (opens && (await orNone(reader.members(path)))) || []) {
      const member = await orNone(reader.place(expression));
      if (holdsIt(member)) {
        return within(expression, member!, depth + 1);
      }
    }
    return undefined;
  };

  if (isIt(await orNone(reader.place(name)))) {
    return name;
  }
  const owner = (await inspector.variables()).find(one => one.scope === 'global' && holdsIt(one));
  return owner && within(owner.name, owner, 0);
}

/** How to copy what was watched, as it is now. Undefined unless it is sure to be the same. */
export async function planWatched(
  context: ExecutionContext,
  watched: Watched
): Promise<WatchedPlan | undefined> {
  const { reader } = context;
  const { name, source, dtype, shape } = watched;
  if (!source?.pointer) {
    const expression = await pathToWatched(context, watched);
    const plan = expression === undefined ? undefined : await orNone(reader.request(expression));
    return plan && { ...plan, expression };
  }
  // Only a container vouches for its numbers: those of a raw pointer may have been freed.
  const place = await orNone(reader.place(name));
  const plan = place && (await orNone(reader.request(name)));
  if (!plan || place.type.kind === 'pointer') {
    return undefined;
  }
  const { request } = plan;
  const [block, ...others] = request.blocks;
  const isWhole =
    !others.length &&
    request.dtype === dtype &&
    elementCount(request.shape) === elementCount(shape) &&
    (block?.address === source.address || place.address === source.holder) &&
    `${block?.strides}` === `${packed(request.shape, itemSize(dtype))}`;
  return isWhole ? { ...plan, request: { ...request, shape: [...shape] } } : undefined;
}
