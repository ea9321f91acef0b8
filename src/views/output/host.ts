import type { TranslationBundle } from '@jupyterlab/translation';
import type { FigurePart } from '../../core/edit/compose';
import type { Figure } from '../../core/figure/document';
import type { View } from '../../core/formats/stored/view';
import type { Display } from '../../core/plots/shared/display';

export interface OutputHost {
  trans: TranslationBundle;
  /** `node` tells which notebook or console the figure is in. */
  openInWindow(
    node: HTMLElement,
    parts: readonly FigurePart[],
    display: Display,
    design?: Figure,
    view?: View
  ): void;
}
