import { PathExt } from '@jupyterlab/coreutils';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import { ScopeError } from '../../core/data/errors';
import type { Size } from '../../core/draw/box';
import { composeFigure, type FigurePart } from '../../core/edit/compose';
import { withFixedColumns } from '../../core/edit/fixed-columns';
import { sameJson } from '../../core/edit/following';
import { savedDraftOf } from '../../core/formats/figure-file/write';
import { composeFigureMagic, composeMagic } from '../../core/magic/compose';
import { extensionOfType } from '../../core/plots/extensions';
import { partOf, type Component, type Session } from '../../core/session/components/component';
import { outputOfSession, sizeFor } from '../../core/session/export/figure';
import { isReadableIdle } from '../../core/session/history/identity';
import { partAt, partsAt } from '../../core/session/history/timeline-parts';
import { labelOf } from '../../views/timeline/label';
import { insertCode } from '../lab/insert';
import type { Owner } from '../lab/owner';
import type { IScope, Services } from '../tokens';
import { insertPicture } from './insert-picture';

/** Inserts the code of the active figure. No code draws the past, so that comes as its output. */
export async function insertFigure(
  scope: IScope,
  owner: Owner,
  { app, trans }: Services
): Promise<void> {
  const { sessions, views } = scope;
  const { active } = sessions;
  const { position, steady } = sessions.timeline;
  const shown = await views.windowState();
  const windowState = { ...shown, timeline: { position, steady } };
  const suitsMagic = (one: Component) => isReadableIdle(one) && !extensionOfType(one.type);
  const unsuited = active.components.filter(
    one => !suitsMagic(one) && !one.hidden && partAt(one, position)
  );
  if (unsuited.length) {
    return insertPicture(scope, owner, unsuited, windowState, trans);
  }
  // A figure file names the hidden values too.
  const readable = active.components.filter(suitsMagic);
  const parts = position ? partsAt(readable, position) : readable.map(partOf);
  const magic = () => magicOf(parts, active, sizeFor(shown), owner, app.serviceManager.contents);
  if (!position) {
    return insertCode(owner, await magic());
  }
  if (!(owner instanceof NotebookPanel)) {
    const text = 'A console cannot hold an earlier snapshot. Export it, or go back to the present.';
    throw new ScopeError('unavailable', trans.__(text));
  }
  const output = await outputOfSession(active, windowState);
  const label = labelOf(position.origin, trans, views.sources.definedIn(position.origin));
  const remark = trans.__('As of: %1. Running this draws the present values.', label);
  insertCode(owner, `// ${remark}\n${await magic()}`, output);
}

/** The `%plot` line of a session. No option holds edits, so they go to a new file beside `owner`. */
async function magicOf(
  parts: readonly FigurePart[],
  { display, design }: Session,
  size: Size,
  owner: Owner,
  contents: Contents.IManager
): Promise<string> {
  const figure = composeFigure(parts, display, design);
  if (!design || sameJson(figure, composeFigure(parts, display))) {
    return composeMagic(parts, display);
  }
  const { path } = owner.sessionContext;
  const folder = PathExt.dirname(path);
  const stem = owner instanceof NotebookPanel ? PathExt.basename(path, '.ipynb') : 'plot';
  const listing: Contents.IModel[] = (await contents.get(folder, { content: true })).content;
  // Some file systems ignore case.
  const taken = new Set(listing.map(({ name }) => name.toLowerCase()));
  let [name, count] = ['', 0];
  do {
    name = `${stem}-${++count}.figure.json`;
  } while (taken.has(name.toLowerCase()));
  const draft = savedDraftOf(withFixedColumns(figure, size), parts);
  const content = `${JSON.stringify(draft, null, 2)}\n`;
  await contents.save(PathExt.join(folder, name), { type: 'file', format: 'text', content });
  return composeFigureMagic(name, draft, display);
}
