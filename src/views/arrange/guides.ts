import type { TranslationBundle } from '@jupyterlab/translation';
import type { Box } from '../../core/draw/box';
import type { Scene } from '../../core/render/scene';
import { element, place } from '../chart/overlay';

/** What only the window shows of a layout: hints in empty cells, and what a drag would do. */
export class Guides {
  private readonly hints: HTMLElement[] = [];
  private readonly guide: HTMLElement;

  constructor(
    private readonly host: HTMLElement,
    private readonly trans: TranslationBundle
  ) {
    this.guide = element('div', 'guide', host);
    this.hide();
  }

  showHints(scene: Scene | undefined): void {
    const empty = scene?.cells.filter(({ cell }) => cell.kind === 'empty') ?? [];
    this.hints.splice(empty.length).forEach(hint => hint.remove());
    empty.forEach(({ box, level }, i) => {
      const hint = (this.hints[i] ??= element('div', 'emptyCell', this.host));
      const roomy = box.width >= 90 && box.height >= 60;
      hint.textContent = roomy ? this.trans.__('Drag a legend entry here, or right-click.') : '';
      hint.classList.toggle('jp-mod-inset', level > 0);
      place(hint, box);
    });
  }

  show(kind: 'drop' | 'divider' | 'inset', box: Box, text = ''): void {
    const { guide } = this;
    guide.hidden = false;
    guide.dataset.kind = kind;
    guide.textContent = '';
    if (text) {
      element('span', 'guideText', guide).textContent = text;
    }
    place(guide, box);
  }

  hide(): void {
    this.guide.hidden = true;
  }
}
