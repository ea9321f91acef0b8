import type Ajv from 'ajv';
import { ScopeError } from '../../data/errors';
import type { Axis } from '../../figure/axis';
import { isHorizontal, type Figure } from '../../figure/document';
import type { AnchorName, Position } from '../../figure/items';
import { rectsOf } from '../../figure/layout';
import { FIGURE_SCHEMAS, newAjv } from '../../figure/schemas';
import { checkPicture } from '../../render/items/picture';
import type { Scene } from '../../render/scene';
import { setPlotAxes, updateAxis } from '../axis-edits';
import { attach, detach, updateItem } from '../item-edits';
import { anchorsOf } from './references';
import { valueAt, type KeyPath } from './schema';

let ajv: Ajv | undefined;

/** A copy with another value at the path. `undefined` takes away the key, or the list's entry. */
function withValue(root: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) {
    return value;
  }
  const child = withValue(valueAt(root, [key]), rest, value);
  if (typeof key === 'number') {
    return ((root ?? []) as unknown[]).toSpliced(key, 1, ...(child === undefined ? [] : [child]));
  }
  const entries = Object.entries({ ...(root as object), [key]: child });
  return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
}

/**
 * The figure with a field's new value, and with what follows from it, as for linked axes. Throws
 * unless the result is valid. With the scene, a position keeps its place when its units change.
 */
export function changeValue(figure: Figure, path: KeyPath, value: unknown, scene?: Scene): Figure {
  if (path.at(-1) === 'image' && typeof value === 'string') {
    checkPicture(value);
  }
  const changed = follow(figure, withValue(figure, path, value) as Figure, path, scene);
  ajv ??= newAjv().addSchema([...FIGURE_SCHEMAS]);
  if (!ajv.validate('figure.schema.json', changed)) {
    const [{ message }] = ajv.errors!;
    throw new ScopeError('syntax', `That value ${message?.replace('NOT', 'not')}. Try another.`);
  }
  return changed;
}

function follow(figure: Figure, changed: Figure, path: KeyPath, scene?: Scene): Figure {
  const at = path.lastIndexOf('axes') + 2;
  const [list, index, key] = path as [string, number, string];
  if (at > 1) {
    const axis = valueAt(changed, path.slice(0, at)) as Axis;
    return updateAxis(figure, axis.id, { [path[at]]: valueAt(axis, [path[at]]) });
  }
  if (list === 'plots' && (key === 'xAxis' || key === 'yAxis')) {
    return setPlotAxes(figure, figure.plots[index].id, { [key]: valueAt(changed, path) });
  }
  return list === 'items' ? changeItem(figure, changed, path, scene) : changed;
}

function changeItem(figure: Figure, changed: Figure, path: KeyPath, scene?: Scene): Figure {
  const [, index, key, part] = path as [string, number, string, string?];
  const { id } = figure.items![index];
  const value = valueAt(changed, path.slice(0, 3));
  if (key === 'xAxis' || key === 'yAxis') {
    // Both axes must be of one axis rect.
    const rect = rectsOf(figure.layout).find(({ axes }) => axes.some(axis => axis.id === value));
    const other = key === 'xAxis' ? 'yAxis' : 'xAxis';
    const partners = rect?.axes.filter(axis => isHorizontal(axis) === (other === 'xAxis'));
    const partner =
      partners?.find(axis => axis.id === figure.items![index][other]) ?? partners?.[0];
    return updateItem(figure, id, { [key]: value, [other]: partner?.id });
  }
  if (part === 'from' || part === 'unit') {
    const { from, unit = 'plot' } = value as Position;
    if (part === 'from' && from) {
      return attach(figure, id, key, settled(figure, from));
    }
    if (!from && scene?.items?.some(({ item }) => item.id === id)) {
      return detach(figure, scene, id, key, unit);
    }
  }
  return updateItem(figure, id, { [key]: value });
}

function settled(figure: Figure, { item, anchor }: AnchorName): AnchorName {
  const anchors = anchorsOf(figure, item);
  if (!anchors.length) {
    throw new ScopeError('missing', 'There is no other item to hang from. Draw one first.');
  }
  return { item, anchor: anchors.includes(anchor) ? anchor : anchors[0] };
}
