/** Brings kept sessions of an earlier version to today's form. They have not been checked yet. */
import { KEPT_VERSION, type Kept, type KeptComponent, type KeptSnapshot } from './kept';

/** Version 1 kept a component's inputs beside its history, as they were at its last visit. */
type ComponentV1 = KeptComponent & { extras: [expression: string, value: KeptSnapshot][] };

function fromV1({ extras, ...component }: ComponentV1): KeptComponent {
  if (!extras.length) {
    return component;
  }
  const { snapshots, visits } = component;
  const [instant, revision] = visits.at(-1)!;
  return {
    ...component,
    snapshots: [...snapshots.slice(0, -1), { ...snapshots.at(-1)!, inputs: extras }],
    visits: [...visits.slice(0, -1), [instant, revision, extras.map(([text]) => text)]]
  };
}

/** The given object stays as it is. */
export function migrated(state: unknown): Kept {
  const kept = state as Kept;
  if ((kept.version as number) !== 1) {
    return kept;
  }
  const sessions = Object.entries(kept.sessions).map(([id, session]) => [
    id,
    { ...session, components: (session.components as ComponentV1[]).map(fromV1) }
  ]);
  return { ...kept, version: KEPT_VERSION, sessions: Object.fromEntries(sessions) };
}
