import { hitTest } from '../../core/edit/gestures/hit-test';
import { convertItem, releaseItem, selectionOnPress } from '../../core/edit/gestures/items';
import { positionsOf, unitsOf, type Unit } from '../../core/figure/items';
import { ITEM_LAYER, layersOf, setLayer } from '../../core/render/items/layers';
import type { MenuSection } from '../properties/section';
import { editorOf } from './editor';

/** The context menu of an item. Moving to a layer and deleting act on all that are selected. */
export const itemSection: MenuSection = ({ menu, trans, chart, figure, scene, at, edit }) => {
  const editor = editorOf(chart);
  const placed = hitTest(scene, at);
  if (!editor || !placed) {
    return false;
  }
  const { item, frame } = placed;
  const items = selectionOnPress(editor.selected, item.id, false);
  const positions = positionsOf(item).map(([, position]) => position);
  const loose = positions.filter(({ from }) => !from);
  const units: [Unit, string, boolean][] = [
    ['plot', trans.__('Plot Coordinates'), !!frame.x],
    ['rect', trans.__('Fractions of the Axis Rect'), !!frame.rect],
    ['figure', trans.__('Fractions of the Figure'), true],
    ['pixel', trans.__('Pixels'), true]
  ];
  editor.select(items);
  if (item.kind === 'text') {
    menu.add(trans.__('Edit Text'), () => editor.open(item.id));
  }
  menu.add(trans.__('Item Properties…'), () => editor.showProperties(item.id));
  menu.addSubmenu(trans.__('Keep in Place By'), submenu => {
    for (const [unit, label, enabled] of loose.length ? units : []) {
      const checked = loose.flatMap(unitsOf).every(own => own === unit);
      const convert = () => edit('edit', old => convertItem(old, scene, item.id, unit));
      submenu.add(label, convert, { checked, enabled });
    }
  });
  if (loose.length < positions.length) {
    menu.add(trans.__('Detach'), () => edit('edit', old => releaseItem(old, scene, item.id)));
  }
  menu.addSubmenu(trans.__('Move to Layer'), submenu => {
    for (const { name } of layersOf(figure).reverse()) {
      const checked = name === (item.layer ?? ITEM_LAYER);
      submenu.add(name, () => edit('layer', old => setLayer(old, name, { items })), { checked });
    }
  });
  menu.add(trans.__('Delete'), () => editor.remove(items));
  return true;
};
