import { PathExt } from '@jupyterlab/coreutils';
import type { IRenderMime, IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { TranslationBundle } from '@jupyterlab/translation';
import { homeIcon, Toolbar } from '@jupyterlab/ui-components';
import type { Message } from '@lumino/messaging';
import { Panel } from '@lumino/widgets';
import { ActionButton } from './action-button';
import { manualIcon } from './icons';
import { pages } from './manual-pages';

const HOME = 'README.md';

/** The documentation, from the extension's own bundle, so that it works offline. */
export class Manual extends Panel {
  private readonly renderer: IRenderMime.IRenderer;
  private page = HOME;

  constructor(
    private readonly rendermime: IRenderMimeRegistry,
    trans: TranslationBundle
  ) {
    super();
    this.id = 'jp-CppScope-manual';
    this.addClass('jp-CppScope-manual');
    Object.assign(this.title, {
      label: trans.__('CppScope Documentation'),
      icon: manualIcon,
      closable: true
    });
    const toolbar = new Toolbar();
    const onClick = (): void => void this.turnTo(HOME);
    toolbar.addItem(
      'home',
      new ActionButton({ icon: homeIcon, label: trans.__('Contents'), onClick })
    );
    this.renderer = rendermime.createRenderer('text/markdown');
    this.renderer.node.addEventListener('click', event => this.follow(event), true);
    this.addWidget(toolbar);
    this.addWidget(this.renderer);
    onClick();
  }

  protected override onCloseRequest(message: Message): void {
    super.onCloseRequest(message);
    this.dispose();
  }

  private async turnTo(page: string, heading?: string): Promise<void> {
    this.page = page;
    const data = { 'text/markdown': pages[page] };
    await this.renderer.renderModel(this.rendermime.createModel({ data, trusted: true }));
    const slug = (text: string): string => text.toLowerCase().replace(/\W/g, '');
    const { node } = this.renderer;
    const target = [...node.querySelectorAll('h1, h2, h3')].find(
      element => heading && slug(element.textContent ?? '') === slug(heading)
    );
    node.scrollTop = 0;
    target?.scrollIntoView();
  }

  private follow(event: MouseEvent): void {
    const href = (event.target as Element).closest('a')?.getAttribute('href');
    if (href && !/^https?:/.test(href)) {
      event.preventDefault();
      event.stopPropagation();
      const [path, heading] = href.split('#');
      const page = path ? PathExt.join(PathExt.dirname(this.page), path) : this.page;
      if (page in pages) {
        void this.turnTo(page, heading);
      }
    }
  }
}
