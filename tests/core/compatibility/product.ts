/** Opens stored things with today's code, as plain data. When that code moves, only this changes. */
import type { Snapshot } from '../../../src/core/data/snapshot';
import { composeFigure } from '../../../src/core/edit/compose';
import { FILE_LIMIT, pictureOf, restore } from '../../../src/core/formats/stored';
import { partOf } from '../../../src/core/session/components/component';
import { AutoSaver } from '../../../src/core/session/persistence/auto-saver';
import { join } from '../../../src/core/session/persistence/pieces';
import { Sessions } from '../../../src/core/session/sessions';
import type { Database } from '../../compatibility/database';

function plain({ cppType, dtype, shape, values, sparse, extent, inputs, stats }: Snapshot) {
  return {
    ...{ cppType, dtype, shape, extent, stats },
    // A failed comparison of a million numbers would take a minute to print.
    values: values.data && [...values.data.slice(0, 100)],
    allValues: () => [...values.data!],
    rows: sparse && [...sparse.rows],
    columns: sparse && [...sparse.columns],
    // The release's word for inputs.
    extras: Object.fromEntries(
      [...(inputs ?? [])].map(([name, input]) => [name, [...(input as Snapshot).values.data!]])
    )
  };
}

export function openFigure(json: unknown) {
  const { figure, design, parts, display, size, view, dock } = restore(json, FILE_LIMIT);
  return {
    ...{ figure, display, size, view, dock },
    plots: parts.map(({ name, type, options, snapshot }) => ({
      ...{ name, type, options },
      ...plain(snapshot)
    })),
    svg: pictureOf(parts, display, size, undefined, design)
  };
}

export async function openSessions({ stores }: Database) {
  const [[, entry]] = stores.entries;
  const piecesOf = (id: string) =>
    stores.numbers.filter(([key]) => key[0] === id).map(([, piece]) => piece);
  const numbers = new Map<string, unknown>(
    stores.numbers
      .filter(([key]) => typeof key === 'string')
      .map(([id, rest]) => [id, join(rest, piecesOf(id))])
  );
  const sessions = new Sessions();
  const storage = { read: async () => ({ state: entry.state, numbers }), write: async () => {} };
  const host = { later: () => () => {}, uniqueKey: () => crypto.randomUUID(), failed() {} };
  await new AutoSaver(sessions, storage, host).restore();

  const open = (id: 'data' | 'curve' | 'surface') => {
    const { components, display, design } = sessions.get(id);
    const parts = components.map(partOf);
    return {
      display,
      figure: composeFigure(parts, display, design),
      svg: pictureOf(parts, display, { width: 1200, height: 900 }, undefined, design),
      components: components.map(({ name, type, options, hidden, frozen, ...rest }, index) => ({
        ...{ name, type, options, hidden, frozen },
        ...plain(parts[index].snapshot),
        watched: !!rest.watch,
        history: rest.snapshots.map(snapshot => plain(snapshot).values),
        visits: rest.visits.map(({ instant, revision }) => ({ ...instant.origin, revision }))
      }))
    };
  };
  const active = sessions.active.id;
  return { active, data: open('data'), curve: open('curve'), surface: open('surface') };
}
