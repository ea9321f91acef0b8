import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import type { ISessionContext } from '@jupyterlab/apputils';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import type { KernelMessage } from '@jupyterlab/services';
import { FIGURE_MIME } from '../../core/formats/stored/limits';
import type { OutputHost } from '../../views/output/host';
import { FigureOutput } from '../../views/output/renderer';
import { notifyError } from '../lab/notify';
import { IScopes, PACKAGE } from '../tokens';

/** Ahead of HTML and SVG, which JupyterLab ranks at 50 and 80. */
const RANK = 40;

/** The figure in this message, if it asks for the plot window and this page ran its cell. */
function figureToDock(context: ISessionContext, message: KernelMessage.IMessage): unknown {
  const { header, parent_header: parent, content } = message as KernelMessage.IDisplayDataMsg;
  const ours = 'session' in parent && parent.session === context.session?.kernel?.clientId;
  const stored = ours && header.msg_type === 'display_data' && content.data[FIGURE_MIME];
  return stored && (stored as { dock?: unknown }).dock === true ? stored : undefined;
}

/** `--dock` listens to the kernel, as rendering also happens on opening, and not off screen. */
function dockOnExecution(scopes: IScopes): void {
  const dock = async (context: ISessionContext, stored: unknown): Promise<void> => {
    const { keepColumns, restore } = await import('../../core/formats/stored/restore');
    const { parts, display, design } = keepColumns(restore(stored));
    const owner = scopes.ownerOf(context);
    if (owner) {
      await (await scopes.scope(owner)).adopt(parts, display, design);
    }
  };
  scopes.eachContext(context =>
    context.iopubMessage.connect((_, message) => {
      const stored = figureToDock(context, message);
      if (stored) {
        dock(context, stored).catch(notifyError);
      }
    })
  );
}

/** A figure that is in no notebook goes to the plot window of the current one. */
export function outputHost(scopes: IScopes): OutputHost {
  return {
    trans: scopes.trans,
    openInWindow: (node, parts, display, design, view) => {
      const owner = scopes.owners.find(candidate => candidate.node.contains(node));
      scopes
        .scope(owner)
        .then(async scope => {
          await scope.adopt(parts, display, design);
          if (view) {
            await scope.views.lookAt(view);
          }
        })
        .catch(notifyError);
    }
  };
}

export const outputPlugin: JupyterFrontEndPlugin<void> = {
  id: `${PACKAGE}:output`,
  description: 'Shows the figures of %plot as interactive cell outputs.',
  autoStart: true,
  requires: [IScopes, IRenderMimeRegistry],
  activate: (_: JupyterFrontEnd, scopes: IScopes, rendermime: IRenderMimeRegistry) => {
    const host = outputHost(scopes);
    // Safe for untrusted notebooks: the output is validated data, and none of it becomes markup.
    rendermime.addFactory(
      { safe: true, mimeTypes: [FIGURE_MIME], createRenderer: () => new FigureOutput(host) },
      RANK
    );
    dockOnExecution(scopes);
  }
};
