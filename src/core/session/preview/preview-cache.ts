import type { ExecutionContext } from '../../inspect/client/program';
import type { Variable } from '../../inspect/inspector';
import { nameOf } from '../../inspect/memory/types';
import type { Child, Preview } from './preview';

/** A variable, or a member of one. */
export interface Item extends Child {
  /** The same for the same thing at another moment. */
  key: string;
  parent?: string;
  level: number;
  local: boolean;
  cppType?: string;
}

/** The variables at one still moment in one frame, and the previews made of them so far. */
export class PreviewCache {
  readonly roots: Item[];
  readonly previews = new Map<string, Preview>();
  /** Rows out of sight whose preview was put off because they are not small. */
  readonly deferred = new Set<string>();

  /** Changes are judged against `before`. */
  constructor(
    readonly context: ExecutionContext,
    variables: Variable[],
    public before: PreviewCache | undefined
  ) {
    this.roots = variables.map(({ name, scope, address, type }) => ({
      name,
      expression: name,
      // Another function's local of the same name is another variable.
      key: scope === 'local' ? `${address} ${name}` : name,
      level: 1,
      local: scope === 'local',
      cppType: nameOf(type)
    }));
  }

  /** False where it is not known, as for a value that was not looked at before. */
  changed(item: Item): boolean {
    const { before } = this;
    if (!before) {
      return false;
    }
    if (!item.parent && !item.local && !before.roots.some(({ name }) => name === item.name)) {
      return true;
    }
    const preview = this.previews.get(item.key);
    const earlier = before.previews.get(item.key);
    const [was, is] = [earlier?.digest, preview?.digest];
    // A new spec entry changes how a value reads, not the value.
    const respecified =
      earlier?.cppType === preview?.cppType &&
      (earlier?.kind === 'opaque') !== (preview?.kind === 'opaque');
    return (
      (was !== undefined && is !== undefined && was !== is && !respecified) ||
      childrenOf(item, preview).some(child => this.changed(child))
    );
  }
}

export function childrenOf(item: Item, preview: Preview | undefined): Item[] {
  return (preview?.members ?? []).map(child => ({
    ...child,
    key: `${item.key}/${child.name}`,
    parent: item.key,
    level: item.level + 1,
    local: item.local
  }));
}
