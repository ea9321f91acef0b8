import { PathExt } from '@jupyterlab/coreutils';
import { NotebookPanel } from '@jupyterlab/notebook';
import type { Contents } from '@jupyterlab/services';
import { savedDraftOf } from '../core/draft/write';
import { composeFigure } from '../core/figure';
import { sameJson } from '../core/figure/following';
import { composeFigureMagic, composeMagic } from '../core/magic/compose';
import { partOf, type Session } from '../core/session/component';
import type { Owner } from './tokens';

/** The `%plot` line of a session. No option holds edits, so they go to a new file beside `owner`. */
export async function magicOf(
  { components, display, design }: Session,
  owner: Owner,
  contents: Contents.IManager
): Promise<string> {
  const parts = components.map(partOf);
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
  const draft = savedDraftOf(figure, parts);
  const content = `${JSON.stringify(draft, null, 2)}\n`;
  await contents.save(PathExt.join(folder, name), { type: 'file', format: 'text', content });
  return composeFigureMagic(name, draft, display);
}
