import { Emitter } from '../../data/emitter';
import { hasCode, messageOf } from '../../data/errors';
import type { Program, ExecutionContext } from '../../inspect/client/program';
import type { Moment } from '../../inspect/client/transport';
import { shortName } from '../../inspect/spec/names';
import type { Follower } from '../follower';
import { withLimits, PREVIEW_BYTES, previewOf, type Preview } from './preview';
import { childrenOf, PreviewCache, type Item } from './preview-cache';

/** Nothing announces a changed spec file or a resumed program, so the state is asked for. */
const POLL_MS = 1000;
/** Small values are previewed in groups, whose questions share a probe. */
const GROUP = 8;
const SMALL_BYTES = 256 * 2 ** 10;
/** So many rows are looked at even out of sight, if small, so that their changes are known. */
const MOST_UNSEEN = 100;

export interface Row extends Item {
  preview?: Preview;
  /** The preview is of an earlier moment. */
  stale: boolean;
  changed: boolean;
  /** Undefined for a row with no members. */
  expanded?: boolean;
}

/** The side panel's model: a program's variables, kept current only between `start` and `stop`. */
export class VariablesModel {
  readonly changed = new Emitter();
  state: 'loading' | 'idle' | 'paused' | 'busy' | 'failed' = 'loading';
  /** Why the state is `failed`. */
  problem = '';
  private survey: PreviewCache | undefined;
  private lastIdle: PreviewCache | undefined;
  /** Shown until the present moment's previews replace them, so that nothing flickers. */
  private shown = new Map<string, Preview>();
  private readonly expanded = new Set<string>();
  private visible = new Set<string>();
  private filter = '';
  /** Replaced to outdate whatever is under way; undefined while stopped. */
  private run:
    { resumed: boolean; seen?: string; awaited?: string; filling?: PreviewCache } | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly program: Program,
    private readonly follower: Follower
  ) {
    follower.frameChosen.on(() => this.run && this.start());
  }

  get specProblems(): readonly string[] {
    return this.survey?.context.specs.problems ?? [];
  }

  get rows(): Row[] {
    const needle = this.filter.trim().toLowerCase();
    const list = (item: Item, matched: boolean): Row[] => {
      const preview = this.shown.get(item.key);
      const cppType = item.cppType ?? preview?.cppType ?? '';
      if (item.parent && preview?.kind === 'opaque' && !preview.members?.length) {
        // A pointer stays, since it can be plotted with a length.
        if (!/\*$|_ptr</.test(cppType)) {
          return [];
        }
      }
      matched ||= `${item.name}\n${shortName(cppType)}`.toLowerCase().includes(needle);
      const children = childrenOf(item, preview);
      const open = !matched || this.expanded.has(item.key);
      const below = open ? children.flatMap(child => list(child, matched)) : [];
      const stale = this.state === 'busy' || !this.survey?.previews.has(item.key);
      const changed = this.survey?.changed(item) ?? false;
      const row = { ...item, cppType, preview, stale, changed };
      return matched || below.length
        ? [{ ...row, expanded: children.length ? open : undefined }, ...below]
        : [];
    };
    return (this.survey?.roots ?? []).flatMap(item => list(item, !needle));
  }

  start(): void {
    this.run = { resumed: !this.run };
    void this.check();
  }

  stop(): void {
    this.run = undefined;
    clearTimeout(this.timer);
  }

  setFilter(text: string): void {
    this.filter = text;
    this.changed.emit();
  }

  expand(key: string, open: boolean): void {
    this.expanded[open ? 'add' : 'delete'](key);
    this.changed.emit();
  }

  /** Says which rows are on screen. */
  show(keys: Iterable<string>): void {
    this.visible = new Set(keys);
    void this.fill();
  }

  /** Looks whether anything has happened, and keeps doing so. */
  async check(): Promise<void> {
    const { run } = this;
    if (!run) {
      return;
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.check(), POLL_MS);
    try {
      const moment = await this.program.state();
      if (run !== this.run) {
        return;
      }
      this.awaitNext(moment);
      const seen = `${moment.bridge} ${moment.epoch} ${moment.specs}`;
      if (moment.busy) {
        this.enter('busy');
      } else if (run.seen !== seen) {
        run.seen = seen;
        const context = await this.follower.open(moment);
        const current = (): boolean => run === this.run && run.seen === seen;
        const variables = await withLimits(context.inspector, current).variables();
        if (current()) {
          this.adopt(new PreviewCache(context, variables, this.baseline(context, run.resumed)));
          run.resumed = false;
        }
      }
    } catch (error) {
      if (run === this.run && !hasCode(error, 'moved', 'cancelled')) {
        run.seen = undefined;
        this.fail(messageOf(error));
      }
    }
  }

  /** The variables are gone or out of reach. */
  fail(problem: string): void {
    this.survey = this.lastIdle = undefined;
    this.shown = new Map();
    this.run &&= { resumed: false };
    this.enter('failed', problem);
  }

  private awaitNext({ bridge, epoch }: Moment): void {
    const { run } = this;
    if (run && run.awaited !== `${bridge} ${epoch}`) {
      run.awaited = `${bridge} ${epoch}`;
      // The next poll reports a failure.
      this.program.still(epoch).then(
        () => (run === this.run ? this.check() : undefined),
        () => undefined
      );
    }
  }

  /** A stop is compared with the moment before it, and a cell's end with the cell's start. */
  private baseline({ moment }: ExecutionContext, resumed: boolean): PreviewCache | undefined {
    const last = moment.origin.paused ? this.survey : this.lastIdle;
    if (last?.context.moment.bridge !== moment.bridge) {
      return undefined;
    }
    const [was, is] = [last.context.moment.origin, moment.origin];
    if (was.cell === is.cell && was.stop === is.stop) {
      return last.before;
    }
    // Of several cells that ran unseen, it is not known which made a change.
    if (resumed && (is.cell ?? 0) - (was.cell ?? 0) > 1) {
      return undefined;
    }
    if (last !== this.lastIdle || !is.paused) {
      last.before = undefined;
    }
    return last;
  }

  private adopt(survey: PreviewCache): void {
    const { paused } = survey.context.moment.origin;
    const types = new Map(this.survey?.roots.map(({ key, cppType }) => [key, cppType]));
    const kept = new Set(survey.roots.filter(r => types.get(r.key) === r.cppType).map(r => r.key));
    this.shown = new Map([...this.shown].filter(([key]) => kept.has(key.split('/')[0])));
    this.survey = survey;
    this.lastIdle = paused ? this.lastIdle : survey;
    this.state = paused ? 'paused' : 'idle';
    this.changed.emit();
    void this.fill();
  }

  private enter(state: VariablesModel['state'], problem = ''): void {
    if (state !== this.state || problem !== this.problem) {
      Object.assign(this, { state, problem });
      this.changed.emit();
    }
  }

  /** What to preview next: rows on screen, then their members, then the others. */
  private next(survey: PreviewCache): { items: Item[]; maxBytes: number } {
    const { rows } = this;
    const seen = rows.filter(({ key }) => this.visible.has(key));
    const members = (list: Item[]): Item[] =>
      list.flatMap(item => childrenOf(item, survey.previews.get(item.key)));
    const near = [...seen, ...members(seen)];
    const far = [...rows, ...members(rows)].slice(0, MOST_UNSEEN);
    const lacking = (list: Item[]): Item[] =>
      [...new Map(list.map(item => [item.key, item])).values()]
        .filter(({ key }) => !survey.previews.has(key))
        .slice(0, GROUP);
    // Large values go one at a time, so that the bridge never holds several such copies.
    const large = near.find(({ key }) => survey.deferred.has(key));
    return large && !lacking(seen).length
      ? { items: [large], maxBytes: PREVIEW_BYTES }
      : { items: lacking([...near, ...far]), maxBytes: SMALL_BYTES };
  }

  private async fill(): Promise<void> {
    const { run, survey } = this;
    if (!run?.seen || !survey || run.filling === survey) {
      return;
    }
    run.filling = survey;
    const wanted = (): boolean => run === this.run && survey === this.survey;
    const preview = async ({ key, expression }: Item, maxBytes: number): Promise<void> => {
      const inspector = withLimits(survey.context.inspector, wanted);
      const made = await previewOf({ ...survey.context, inspector }, expression, maxBytes);
      const deferred = made.kind === 'large' && maxBytes < PREVIEW_BYTES;
      survey.deferred[deferred ? 'add' : 'delete'](key);
      if (wanted()) {
        // Until it is copied, a large value shows its shape alone.
        survey.previews.set(key, deferred ? { ...made, reason: undefined } : made);
        if (!deferred || !this.visible.has(key) || !this.shown.has(key)) {
          this.shown.set(key, survey.previews.get(key)!);
        }
        this.changed.emit();
      }
    };
    try {
      for (let step; wanted() && (step = this.next(survey)).items.length;) {
        const { items, maxBytes } = step;
        await Promise.all(items.map(item => preview(item, maxBytes)));
      }
    } catch {
      // A preview rejects only when its moment is over, and the next one starts afresh.
    } finally {
      run.filling = run.filling === survey ? undefined : run.filling;
    }
  }
}
