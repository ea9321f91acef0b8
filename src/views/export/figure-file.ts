import type { DocumentRegistry } from '@jupyterlab/docregistry';
import { Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import { FILE_LIMIT } from '../../core/formats/stored/limits';
import type { OutputHost } from '../output/host';

const KEYS = ['version', 'figure', 'parts', 'display', 'data'];

function parse(text: string): object | undefined {
  try {
    const json = JSON.parse(text);
    return json && typeof json === 'object' ? json : undefined;
  } catch {
    return undefined;
  }
}

/** Whether this is meant as a stored figure, valid or not. Most other JSON is not even parsed. */
export function holdsFigure(text: string): boolean {
  const json = KEYS.every(key => text.includes(`"${key}"`)) && parse(text);
  return !!json && KEYS.every(key => key in json);
}

/** An exported figure. It is validated data: opening it runs nothing and needs no kernel. */
export class FigureFile extends Panel {
  constructor(
    private readonly context: DocumentRegistry.Context,
    private readonly host: OutputHost
  ) {
    super();
    this.addClass('jp-CppScope-figureFile');
    void context.ready.then(() => {
      context.model.contentChanged.connect(this.present, this);
      this.present();
    });
  }

  private present(): void {
    this.draw().catch(error => {
      const notice = new Widget();
      notice.node.className += ' jp-CppScope-statusLine jp-mod-problem';
      notice.node.role = 'alert';
      notice.node.textContent = messageOf(error);
      this.showOnly(notice);
    });
  }

  private async draw(): Promise<void> {
    const { LiveFigure } = await import('../output/live');
    if (this.isDisposed) {
      return;
    }
    const { trans } = this.host;
    const json = parse(this.context.model.toString());
    if (!json) {
      throw new Error(
        trans.__('This file is damaged, or is no figure: it is not a JSON object. Export it again.')
      );
    }
    if (!('figure' in json || 'version' in json) || 'layout' in json) {
      throw new Error(
        trans.__(
          'This file holds no exported figure. Open it with the editor or, if it is a design without data, use %1.',
          '%plot --figure'
        )
      );
    }
    const live = new LiveFigure(json, this.host, undefined, { limit: FILE_LIMIT, alone: true });
    this.showOnly(live);
    // The chart shows its own failure.
    await live.draw().catch(() => undefined);
  }

  private showOnly(widget: Widget): void {
    [...this.widgets].forEach(earlier => earlier.dispose());
    if (this.isDisposed) {
      widget.dispose();
    } else {
      this.addWidget(widget);
    }
  }
}
