import type { Outline } from '../../data/snapshot';
import type { Place } from '../inspector';
import type { Context } from '../memory/context';
import type { Path } from '../memory/expression';
import { hasBareBases, nameOf } from '../memory/types';
import type { View } from '../memory/view';
import { enter, roleOf } from './descend';
import { MAX_DEPTH } from './open';
import { openSparse, type SparseMatrix } from './sparse-matrix';
import { formatOf } from './sparse/formats';
import { walk } from './walk';

export interface SparsePlan {
  outline: Outline;
  sparse: SparseMatrix;
  source?: undefined;
}

/** For the sparse matrix that a single object is, points to, wraps or derives from. */
export async function sparsePlan(context: Context, path: Path): Promise<SparsePlan | undefined> {
  const { view: start, type } = await walk(context, path);
  const label = path.text;
  let view: View | null = start;
  for (let depth = 0; view?.pieces.length && !view.shape.length && depth < MAX_DEPTH; depth++) {
    const object = { type: view.type, address: view.pieces[0].address };
    const role: string | undefined = formatOf(view.type)
      ? undefined
      : await roleOf(context, view, label);
    if (!role) {
      const found = await amongBases(context, object);
      const sparse = found && (await openSparse(context, found, label));
      return sparse && { sparse, outline: { cppType: nameOf(type), ...sparse.outline } };
    }
    view = role === 'array' ? null : await enter(context, view, label);
  }
  return undefined;
}

async function amongBases(context: Context, object: Place): Promise<Place | undefined> {
  if (object.type.kind !== 'class' || formatOf(object.type) || hasBareBases(object.type)) {
    return formatOf(object.type) && object;
  }
  const found: Place[] = [];
  for (const base of (await context.inspector.layout(object)).bases) {
    const place = await amongBases(context, await context.placeOf(object, base));
    found.push(...(place ? [place] : []));
  }
  return found.length === 1 ? found[0] : undefined;
}
