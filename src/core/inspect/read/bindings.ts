/** Which declaration each name of an expression stands for. */
import { ScopeError } from '../../data/errors';
import type { SnapshotOwner } from '../../data/owner';
import type { Binding, Bindings, Snapshot } from '../../data/snapshot';
import type { ReadOptions } from '../evaluation';
import type { Inspector, Variable } from '../inspector';
import type { Specs } from '../spec/specs';
import { Reader } from './reader';

export function bindingOf(bindings: Bindings, name: string): Binding {
  return Object.hasOwn(bindings, name) ? bindings[name] : { declaration: `::${name}` };
}

export function isGlobal({ declaration }: Binding): boolean {
  return declaration.startsWith('::');
}

/** Undefined for a snapshot of a paused program from a release that did not note them. */
export function bindingsIn({ bindings, origin }: Snapshot): Bindings | undefined {
  return bindings ?? (origin.paused || origin.hit !== undefined ? undefined : {});
}

function declarationOf({ declaration, name }: Variable): string {
  return declaration ?? `::${name}`;
}

/** The variables behind each reading. While its moment lasts, they are the ones to read again. */
const sources = new WeakMap<Bindings, { moment: string; variables: Map<string, Variable> }>();

type WithPage = Parameters<Inspector['locate']>[1];

/** Looks up the names of one reading, and notes what they stood for. */
class Resolver {
  readonly bindings = new Map<string, Binding>();
  readonly variables = new Map<string, Variable>();

  constructor(
    private readonly inspector: Inspector,
    private readonly moment: string,
    private readonly text: string,
    private readonly bound?: Bindings
  ) {}

  async locate(name: string, withPage: WithPage): Promise<Variable | null> {
    // A path asks for `this` by itself, in case a member hides a global.
    if (name === 'this' && !/\bthis\b/.test(this.text)) {
      return this.bound ? null : this.inspector.locate(name, withPage);
    }
    const here = await this.inspector.locate(name, withPage);
    if (!this.bound) {
      return here && this.note(name, here, { declaration: declarationOf(here), owner: here.owner });
    }
    const { declaration, owner, address, outlived } = bindingOf(this.bound, name);
    const namesake = here?.ahead ? null : here;
    const found = await this.find(name, declaration, here, withPage);
    if (found) {
      const hidden = !!namesake && namesake.address !== found.address;
      return this.note(name, found, { declaration, owner, ...(hidden && { hidden }) });
    }
    // No local lies where a global does, so it was a reference to this one.
    if (namesake?.scope === 'global' && (outlived || namesake.address === address)) {
      return this.note(name, namesake, { declaration, owner, outlived: true });
    }
    if (namesake) {
      const which = owner ? `The ${name} of ${owner}` : `The notebook's ${name}`;
      throw new ScopeError(
        'missing',
        `${which} is not in scope here, and the ${name} that is here is another variable. Plot it again to follow that one.`
      );
    }
    return null;
  }

  private async find(
    name: string,
    declaration: string,
    here: Variable | null,
    withPage: WithPage
  ): Promise<Variable | null> {
    const { inspector } = this;
    const earlier = sources.get(this.bound!);
    // The frames of a recursion share their declarations, and only one of them was plotted.
    const same = earlier?.moment === this.moment && earlier.variables.get(name);
    if (same && declarationOf(same) === declaration) {
      return same;
    }
    if (here && !here.ahead && declarationOf(here) === declaration) {
      return here;
    }
    if (inspector.origin.paused) {
      return inspector.locate(declaration, withPage);
    }
    return isGlobal({ declaration }) ? inspector.locate(declaration.slice(2), withPage) : null;
  }

  private note(name: string, variable: Variable, binding: Binding): Variable {
    this.variables.set(name, variable);
    this.bindings.set(name, { ...binding, address: variable.address });
    return variable;
  }
}

/** A reader whose snapshots say which variables they came from, and that can read those again. */
export class BindingReader extends Reader {
  /** `moment` names the still moment, whichever the frame. `owner` takes each snapshot. */
  constructor(
    private readonly program: Inspector,
    private readonly rules: Specs,
    private readonly moment: string,
    private readonly limits: { maxBytes?: number } = {},
    private readonly owner?: SnapshotOwner
  ) {
    super(program, rules, limits);
  }

  /** With `bound`, names mean those declarations, and not what they mean in the frame. */
  override async read(
    text: string,
    { bound, ...options }: ReadOptions & { bound?: Bindings } = {}
  ): Promise<Snapshot> {
    const resolver = new Resolver(this.program, this.moment, text, bound);
    const snapshot = await this.through(resolver).read(text, options);
    this.owner?.take(snapshot);
    const bindings = Object.fromEntries(resolver.bindings);
    sources.set(bindings, { moment: this.moment, variables: resolver.variables });
    return { ...snapshot, bindings };
  }

  override cppType(text: string, bound?: Bindings): Promise<string> {
    return this.through(new Resolver(this.program, this.moment, text, bound)).cppType(text);
  }

  private through(resolver: Resolver): Reader {
    const inspector = Object.create(this.program) as Inspector;
    inspector.locate = (name, withPage) => resolver.locate(name, withPage);
    return new Reader(inspector, this.rules, this.limits);
  }
}
