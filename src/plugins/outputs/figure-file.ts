import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { WidgetTracker } from '@jupyterlab/apputils';
import {
  ABCWidgetFactory,
  DocumentWidget,
  MimeContent,
  type DocumentRegistry
} from '@jupyterlab/docregistry';
import type { Contents } from '@jupyterlab/services';
import type { StackedLayout } from '@lumino/widgets';
import { outputHost } from '.';
import { ActionButton } from '../../views/action-button';
import { FigureFile, holdsFigure } from '../../views/export/figure-file';
import { plotIcon } from '../../views/icons';
import type { OutputHost } from '../../views/output/host';
import { followFile } from '../lab/open-documents';
import { IScopes, PACKAGE } from '../tokens';

const FACTORY = 'CppScope Figure';
const FILE_TYPE = 'cppscope-figure';

class FigureFactory extends ABCWidgetFactory<DocumentWidget<FigureFile>> {
  constructor(private readonly host: OutputHost) {
    super({
      name: FACTORY,
      label: host.trans.__('CppScope Figure'),
      fileTypes: [FILE_TYPE, 'json'],
      defaultFor: [FILE_TYPE],
      readOnly: true
    });
  }

  protected createNewWidget(context: DocumentRegistry.Context): DocumentWidget<FigureFile> {
    const widget = new DocumentWidget({ content: new FigureFile(context, this.host), context });
    widget.title.icon = plotIcon;
    return widget;
  }
}

/** A name alone cannot tell a figure from other JSON, so JupyterLab's JSON viewer shows it. */
async function showIfFigure(
  widget: DocumentWidget,
  host: OutputHost,
  contents: Contents.IManager
): Promise<void> {
  const { content, context, toolbar } = widget;
  await context.ready;
  if (widget.isDisposed || !(content instanceof MimeContent)) {
    return;
  }
  if (holdsFigure(context.model.toString())) {
    const figure = new FigureFile(context, host);
    (content.layout as StackedLayout).addWidget(figure);
    content.renderer.hide();
    const onClick = (): void => {
      content.renderer.setHidden(figure.isHidden);
      figure.setHidden(!figure.isHidden);
    };
    const label = host.trans.__('Switch between figure and JSON');
    toolbar.addItem(FILE_TYPE, new ActionButton({ label, onClick }));
    followFile(widget, contents);
  }
}

export const figureFilePlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:figure-file`,
  description: 'Opens exported figures from the file browser.',
  autoStart: true,
  requires: [IScopes],
  optional: [ILayoutRestorer],
  activate: (
    { docRegistry, serviceManager: { contents } }: JupyterFrontEnd,
    scopes: IScopes,
    restorer: ILayoutRestorer | null
  ) => {
    const { trans } = scopes;
    const host = outputHost(scopes);
    docRegistry.addFileType({
      name: FILE_TYPE,
      displayName: trans.__('CppScope Figure'),
      extensions: ['.figure.json', '.cppscope.json'],
      // An extension is matched from the name's first dot, which would miss `run.2.figure.json`.
      pattern: '\\.(figure|cppscope)\\.json$',
      mimeTypes: ['application/json'],
      icon: plotIcon
    });
    const factory = new FigureFactory(host);
    docRegistry.addWidgetFactory(factory);
    docRegistry.addWidgetExtension('JSON', {
      createNew: widget =>
        void showIfFigure(widget as DocumentWidget, host, contents).catch(console.error)
    });

    const tracker = new WidgetTracker<DocumentWidget<FigureFile>>({ namespace: FILE_TYPE });
    factory.widgetCreated.connect((_, widget) => {
      widget.context.pathChanged.connect(() => void tracker.save(widget), widget);
      void tracker.add(widget);
      followFile(widget, contents);
    });
    void restorer?.restore(tracker, {
      command: 'docmanager:open',
      args: ({ context }) => ({ path: context.path, factory: FACTORY }),
      name: ({ context }) => context.path
    });
  }
};
