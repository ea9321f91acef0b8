import { ScopeError } from '../../data/errors';
import { formatShape } from '../../data/number-format';
import type { Snapshot } from '../../data/snapshot';
import { dataFormats } from '../../formats/arrays';
import type { Encoded } from '../../formats/arrays/format';
import { stackedNpy } from '../../formats/arrays/npy';
import type { Component } from '../components/component';
import type { Sessions } from '../sessions';
import type { ExportRequest } from './request';

type Plotted = Pick<Sessions, 'active' | 'components'>;

function namesOf(components: readonly Component[]): string {
  return [...new Set(components.map(({ name }) => name))].join(', ');
}

/** The active session comes first. Without a name, it must hold a single component. */
export function findComponent({ active, components }: Plotted, name?: string): Component {
  if (name === undefined) {
    if (active.components.length === 1) {
      return active.components[0];
    }
    throw new ScopeError(
      'missing',
      active.components.length
        ? `The ${active.id} session holds ${namesOf(active.components)}. Give the "name" of one.`
        : `Nothing is plotted in the ${active.id} session. Plot a value first.`
    );
  }
  const found = [...active.components, ...components].find(one => one.name === name.trim());
  if (!found) {
    const others = components.length ? `, or export one of ${namesOf(components)}` : '';
    throw new ScopeError('missing', `${name} is not plotted. Plot it first${others}.`);
  }
  return found;
}

function revisionOf({ name, snapshots }: Component, revision?: number): Snapshot {
  const snapshot = snapshots[revision ?? snapshots.length - 1];
  if (!snapshot) {
    const kept = snapshots.length > 1 ? `0 (the oldest kept) to ${snapshots.length - 1}` : '0';
    throw new ScopeError('missing', `${name} has no revision ${revision}. Use ${kept}.`);
  }
  return snapshot;
}

function historyOf({ name, snapshots }: Component): Snapshot[] {
  const forms = snapshots.map(({ dtype, shape }) => `${dtype}, ${formatShape(shape)}`);
  const odd = forms.findIndex(form => form !== forms[0]);
  if (odd >= 0) {
    throw new ScopeError(
      'unplottable',
      `The revisions of ${name} cannot be stacked, since they differ in shape or dtype: revision 0 is (${forms[0]}) and revision ${odd} is (${forms[odd]}). Export them one at a time.`
    );
  }
  return [...snapshots];
}

/** A component's values, once they have all arrived. A later update does not change the choice. */
export async function encodeComponent(
  plotted: Plotted,
  { extension, name: wanted, revision }: ExportRequest
): Promise<Encoded> {
  const component = findComponent(plotted, wanted);
  const { name } = component;
  if (revision !== 'all') {
    const snapshot = revisionOf(component, revision);
    return dataFormats[extension](name, snapshot, await snapshot.values.load());
  }
  const layers = [];
  for (const snapshot of historyOf(component)) {
    layers.push({ snapshot, data: await snapshot.values.load() });
  }
  return stackedNpy(name, layers);
}
