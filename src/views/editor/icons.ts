import type { LabIcon } from '@jupyterlab/ui-components';
import type { ItemKind } from '../../core/figure/items';
import { icon } from '../icons';

export const annotateIcon = icon(
  'annotate',
  'M2.5 13.5l.8-3.3 7.9-7.9 2.5 2.5-7.9 7.9zM9.5 4l2.5 2.5'
);
export const boxZoomIcon = icon(
  'box-zoom',
  'M2 4V2h2M6.5 2h2M11 2h2v2M2 6.5v2M2 11v2h2M12 9a3 3 0 1 1-6 0 3 3 0 0 1 6 0M11.2 11.2l3 3'
);
export const layersIcon = icon(
  'layers',
  'M8 2l6 3.2-6 3.2-6-3.2zM2 8.2l6 3.2 6-3.2M2 11l6 3.2 6-3.2'
);
export const propertiesIcon = icon('properties', 'M2.5 2.5h11v11h-11zM5 5.5h6M5 8h6M5 10.5h3.5');
export const deleteIcon = icon('delete-item', 'M3.5 3.5l9 9M12.5 3.5l-9 9');

export const itemIcons: Record<ItemKind, LabIcon> = {
  line: icon('item-line', 'M2.5 13.5l11-11M8.5 2.5h5v5'),
  straight: icon('item-straight', 'M1 13L15 3M4.5 8.8l1.6 2.3M9.9 4.9l1.6 2.3'),
  curve: icon('item-curve', 'M2 13C3 0 13 16 14 3'),
  rectangle: icon('item-rectangle', 'M2 4h12v8H2z'),
  ellipse: icon('item-ellipse', 'M14 8A6 4.2 0 1 1 2 8a6 4.2 0 0 1 12 0'),
  image: icon('item-image', 'M2 3h12v10H2zM2 11.5l4-4 3 3 2-1.8 3 2.8M10.8 5.8h.1'),
  text: icon('item-text', 'M3.5 4.5V3h9v1.5M8 3v10M6 13h4'),
  bracket: icon('item-bracket', 'M2 11c0-5 6 0 6-6 0 6 6 1 6 6'),
  tracer: icon(
    'item-tracer',
    'M1.5 13l4.6-3.6M9.9 6.6L14.5 3M10.3 8a2.3 2.3 0 1 1-4.6 0 2.3 2.3 0 0 1 4.6 0'
  )
};
