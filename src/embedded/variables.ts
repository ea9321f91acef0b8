import { hasCode, ScopeError } from '../core/data/errors';
import type { Outline } from '../core/data/snapshot';
import type { Program, ExecutionContext } from '../core/inspect/client/program';
import type { Moment } from '../core/inspect/client/transport';
import { postfix } from '../core/inspect/memory/advice';
import { typesFor } from '../core/plots';
import type { PlotMarker } from '../core/plots/marker';
import type { Entries } from './protocol';
import { summarize } from './summary';

/** JupyterLab's tree has no paging, and takes seconds for thousands of rows. */
const MOST_CHILDREN = 100;

interface DapVariable {
  name: string;
  value: string;
  type: string;
  variablesReference: number;
  evaluateName?: string;
  cppscope?: PlotMarker;
}

interface DapArguments {
  frameId?: number;
  variablesReference?: number;
  expression?: string;
}

type Scope = 'local' | 'global';

/** Undefined if no plot type takes the value. */
function markerFor(expression: string, value: Outline): PlotMarker | undefined {
  const { cppType, dtype, shape, sparse } = value;
  const outline = { cppType, dtype, shape, sparse: !!sparse };
  const types = typesFor(value).map(({ id, label, session }) => ({ id, label, session }));
  return types.length ? { expression, scalar: !shape.length, outline, types } : undefined;
}

/**
 * The debugger sidebar's variables, built from the Inspector and the specs, so that they read the
 * same from every adapter and from a kernel that cannot stop.
 */
export class VariableTree {
  // References are never reused: JupyterLab keeps a row's children for as long as its reference.
  private nextReference = 1;
  private readonly children = new Map<number, () => Promise<DapVariable[]>>();
  private current: { key: string; globals?: Promise<DapVariable[]> } = { key: '' };
  private lastGlobals: DapVariable[] = [];

  constructor(private readonly program: Program) {}

  async answer({ command, arguments: given }: Entries['debugVariables']['args']): Promise<object> {
    const args: DapArguments | null = given;
    const moment = await this.program.state();
    if (command === 'inspectVariables') {
      return { variables: await this.globals(moment) };
    }
    if (moment.busy) {
      throw new ScopeError('moved', 'The program is running. Pause it to see its variables.');
    }
    if (command === 'variables') {
      return { variables: (await this.children.get(args?.variablesReference ?? 0)?.()) ?? [] };
    }
    const context = await this.open(moment, args?.frameId);
    if (command === 'evaluate') {
      const expression = args?.expression?.trim() ?? '';
      await context.reader.cppType(expression);
      const { value, type, variablesReference } = await this.row(context, expression, expression);
      return { result: value, type, variablesReference };
    }
    const scope = (name: string, kind: Scope): object => ({
      name,
      expensive: false,
      variablesReference: this.refer(() => this.scope(context, kind))
    });
    return { scopes: [scope('Locals', 'local'), scope('Globals', 'global')] };
  }

  private open(moment: Moment, frame?: number): Promise<ExecutionContext> {
    const key = `${moment.epoch} ${moment.specs}`;
    if (this.current.key !== key) {
      if (!this.current.key.startsWith(`${moment.epoch} `)) {
        this.children.clear();
      }
      this.current = { key };
    }
    return this.program.open(moment, frame ?? undefined);
  }

  /** JupyterLab asks for these on every message of a running cell, so they come from a cache. */
  private async globals(moment: Moment): Promise<DapVariable[]> {
    if (moment.busy) {
      return this.lastGlobals;
    }
    const context = this.open(moment);
    const { current } = this;
    try {
      this.lastGlobals = await (current.globals ??= context.then(s => this.scope(s, 'global')));
    } catch (error) {
      current.globals = undefined;
      if (!hasCode(error, 'moved')) {
        throw error;
      }
    }
    return this.lastGlobals;
  }

  private refer(list: () => Promise<DapVariable[]>): number {
    this.children.set(this.nextReference, list);
    return this.nextReference++;
  }

  private async scope(context: ExecutionContext, kind: Scope): Promise<DapVariable[]> {
    const variables = (await context.inspector.variables()).filter(({ scope }) => scope === kind);
    return Promise.all(variables.map(({ name }) => this.row(context, name, name)));
  }

  private async row(
    context: ExecutionContext,
    name: string,
    expression: string
  ): Promise<DapVariable> {
    const { type, value, expandable, outline } = await summarize(context, expression);
    const list = (): Promise<DapVariable[]> => this.expand(context, expression, outline?.shape);
    return {
      name,
      type,
      value,
      evaluateName: expression,
      variablesReference: expandable ? this.refer(list) : 0,
      cppscope: outline && markerFor(expression, outline)
    };
  }

  private async expand(
    context: ExecutionContext,
    expression: string,
    shape?: readonly number[]
  ): Promise<DapVariable[]> {
    const { reader } = context;
    // A row of a matrix has numbers but is no object, so it has no place.
    const place = await reader
      .place(expression)
      .catch(error => (shape && hasCode(error, 'unplottable') ? undefined : Promise.reject(error)));
    // A subscript of the pointer itself would reach past the container that it points to.
    if (shape && place?.type.kind === 'pointer') {
      return this.expand(context, `*${expression}`, shape);
    }
    const type = shape ? undefined : place?.type;
    if (type?.kind === 'pointer' && type.target.kind !== 'class') {
      return [await this.row(context, `*${expression}`, `*${expression}`)];
    }
    const length = shape ? shape[0] : await reader.length(expression);
    if (length === null) {
      const members = await reader.members(expression);
      return Promise.all(members.map(member => this.row(context, member.name, member.expression)));
    }
    const children =
      (await reader.entries(expression, MOST_CHILDREN)) ??
      Array.from({ length: Math.min(length, MOST_CHILDREN) }, (_, index) => ({
        name: `[${index}]`,
        expression: `${postfix(expression)}[${index}]`
      }));
    const rows = await Promise.all(
      children.map(one => this.row(context, one.name, one.expression))
    );
    if (length > rows.length) {
      const value = `${length - rows.length} more${shape ? '; plot it as a grid to see all' : ''}`;
      rows.push({ name: '...', type: '', value, variablesReference: 0 });
    }
    return rows;
  }
}
