import { NotebookPanel } from '@jupyterlab/notebook';
import type { TranslationBundle } from '@jupyterlab/translation';
import { toBase64 } from '../../core/data/base64';
import { ScopeError } from '../../core/data/errors';
import type { Component } from '../../core/session/components/component';
import { pictureOfSession, type WindowState } from '../../core/session/export/figure';
import { isReadableIdle } from '../../core/session/history/identity';
import { visitAt } from '../../core/session/history/timeline';
import { rasterize } from '../../views/export/raster';
import { labelOf } from '../../views/timeline/label';
import { insertCell } from '../lab/insert';
import type { Owner } from '../lab/owner';
import type { IScope } from '../tokens';

/** Markdown that shows this text as it is. */
function literal(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[&<>\\`*_[\]$~|!#]/g, c => `&#${c.charCodeAt(0)};`);
}

/**
 * Inserts the active figure as a picture, for plots that `%plot` cannot make. It goes into a
 * Markdown cell, since running a code cell would erase it.
 */
export async function insertPicture(
  { sessions, views }: IScope,
  owner: Owner,
  unsuited: readonly Component[],
  windowState: WindowState,
  trans: TranslationBundle
): Promise<void> {
  const readable = unsuited.every(isReadableIdle);
  if (!(owner instanceof NotebookPanel)) {
    const text = readable
      ? '%plot cannot draw %1, whose plot type comes from an extension. Export the plot, or hide that value.'
      : '%plot reads only notebook variables, and not %1. Export the plot, or hide that value.';
    throw new ScopeError('unavailable', trans.__(text, unsuited.map(one => one.name).join(', ')));
  }
  const png = await rasterize(await pictureOfSession(sessions.active, windowState), 1);
  const data = { 'image/png': toBase64(new Uint8Array(await png.arrayBuffer())) };
  const lines = unsuited.map(component => {
    const { origin } = visitAt(component, windowState.timeline?.position)!.instant;
    const label = labelOf(origin, trans, views.sources.definedIn(origin));
    return trans.__('%1 as of: %2.', literal(component.name), label);
  });
  const why = readable
    ? trans.__('This is a picture, since `%plot` cannot draw the plot types of extensions.')
    : trans.__('This is a picture, since `%plot` reads only notebook variables.');
  insertCell(owner, {
    cell_type: 'markdown',
    source: `![${trans.__('Plot')}](attachment:plot.png)\n\n${[...lines, why].join(' ')}`,
    attachments: { 'plot.png': data }
  });
}
