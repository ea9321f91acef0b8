/** Puts items and plots in the order of their layers. */
import { sameBox, type Box } from '../../draw/box';
import type { Mark } from '../../draw/marks';
import type { Figure, Plot } from '../../figure/document';
import type { Panel, Scene } from '../scene';
import { ITEM_LAYER, levelOf, PLOT_LAYER } from './layers';
import { placeItems, type ItemViewState } from './place';

/** From the lowest layer up. A plot on a hidden layer is hidden. */
export function byLayer<Entry extends { plot: Plot }>(figure: Figure, entries: Entry[]): Entry[] {
  return entries
    .map(entry => ({ entry, ...levelOf(figure, entry.plot, PLOT_LAYER) }))
    .sort((a, b) => a.level - b.level)
    .map(({ entry, hidden }) => (hidden ? { ...entry, plot: { ...entry.plot, hidden } } : entry));
}

/** On one layer, items lie above plots. A plot above some item moves from its panel to a overlay. */
export function withItems(figure: Figure, scene: Scene, viewing: ItemViewState): Scene {
  const items = placeItems(figure, scene, viewing)
    .map(drawn => ({ ...drawn, ...levelOf(figure, drawn.placed.item, ITEM_LAYER) }))
    .filter(({ hidden }) => !hidden)
    .sort((a, b) => a.level - b.level);
  if (!items.length) {
    return scene;
  }
  const lifted = scene.panels.flatMap(({ box, layers }) =>
    layers
      .map(({ plot, marks = [] }) => ({ box, marks, ...levelOf(figure, plot, PLOT_LAYER) }))
      .filter(({ level }) => level > items[0].level)
  );
  const moved = new Set(lifted.flatMap(({ marks }) => marks));
  const pile = [...lifted, ...items.map(item => ({ ...item, box: item.placed.clip }))];
  const overlays: Panel[] = [];
  for (const { box, marks } of pile.sort((a, b) => a.level - b.level)) {
    const last = overlays.at(-1);
    if (last && sameBox(last.box, box)) {
      last.marks.push(...marks);
    } else if (marks.length) {
      overlays.push(overlayOf(box, [...marks]));
    }
  }
  return {
    ...scene,
    panels: scene.panels.map(panel => ({
      ...panel,
      marks: panel.marks.filter(mark => !moved.has(mark))
    })),
    overlays,
    items: items.map(({ placed }) => placed)
  };
}

export function overlayOf(box: Box, marks: Mark<string>[]): Panel {
  return { id: '', box, axes: [], layers: [], marks, notes: [] };
}
