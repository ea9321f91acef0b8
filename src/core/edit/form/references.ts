import { axesOf, isHorizontal, type Figure } from '../../figure/document';
import { POINT_NAMES } from '../../figure/items';
import { rectsOf } from '../../figure/layout';
import { layersOf } from '../../render/items/layers';
import { plotsIn, rectOfPlot } from '../sharing';
import { valueAt, type KeyPath } from './schema';

/** The ids that a text at this place can name, or nothing if it is free text. */
export function referencesAt(figure: Figure, path: KeyPath): string[] | undefined {
  const [list, index] = path;
  const owner = path.slice(0, -1);
  const rects = rectsOf(figure.layout);
  const home = list === 'plots' && rectOfPlot(figure, figure.plots[index as number]);
  const ids = (parts: readonly { id: string }[] = []) => parts.map(({ id }) => id);
  const key = path.findLast(step => typeof step === 'string');
  switch (key) {
    case 'xAxis':
    case 'yAxis':
      return ids(
        (home ? home.axes : axesOf(figure)).filter(axis => isHorizontal(axis) === (key === 'xAxis'))
      );
    case 'colorScale':
    case 'scale':
      return ids((home ? [home] : rects).flatMap(rect => rect.colorScales));
    case 'rects':
      return ids(rects);
    case 'plot':
      return ids(figure.plots);
    case 'fit': {
      const rect = rects.find(({ axes }) => axes.some(axis => axis === valueAt(figure, owner)));
      return ids(rect && plotsIn(figure, rect));
    }
    case 'layer':
      return layersOf(figure).map(({ name }) => name);
    case 'item':
      return ids(figure.items?.filter((_, at) => at !== index));
    case 'anchor':
      return anchorsOf(figure, valueAt(figure, [...owner, 'item']));
    default:
      return undefined;
  }
}

export function anchorsOf({ items }: Figure, id: unknown): string[] {
  const item = items?.find(one => one.id === id);
  return item ? Object.values(POINT_NAMES[item.kind]).flat() : [];
}
