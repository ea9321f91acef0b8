import type { TranslationBundle } from '@jupyterlab/translation';
import type { ItemKind } from '../../core/figure/items';

/** In the order of the toolbar. */
export function kindNames(trans: TranslationBundle): Record<ItemKind, string> {
  return {
    line: trans.__('Arrow'),
    straight: trans.__('Straight Line'),
    curve: trans.__('Bezier Curve'),
    rectangle: trans.__('Rectangle'),
    ellipse: trans.__('Ellipse'),
    image: trans.__('Image'),
    text: trans.__('Text'),
    bracket: trans.__('Bracket'),
    tracer: trans.__('Tracer')
  };
}
