import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import type { Values } from '../../core/data/snapshot';
import { reductionsOf } from '../../core/plots/shared/reduction';
import { newest, type Component, type Instant } from '../../core/session/components/component';
import { endsEarly } from '../../core/session/components/watch';
import { hiddenIn } from '../../core/session/history/identity';
import { snapshotAt } from '../../core/session/history/timeline';
import { addLink } from '../chart/overlay';
import { pastNotes } from '../timeline/label';

/** A shorter transfer gets no line, which would resize the plot as it came and again as it went. */
const BRIEF_MS = 500;

function line(kind: string, text: string): HTMLElement {
  const node = document.createElement('div');
  node.className = `jp-CppScope-statusLine jp-mod-${kind}`;
  node.textContent = node.title = text;
  return node;
}

/** Below the plot: what is not live, transfers, and spec mistakes. */
export class StatusBar extends Widget {
  private listeners: (() => void)[] = [];
  private readonly failures = new WeakMap<object, string>();
  /** When each transfer's line is due. */
  private readonly due = new WeakMap<Values, number>();

  constructor(
    private readonly trans: TranslationBundle,
    private readonly evaluate: (component: Component) => Promise<void>
  ) {
    super();
    this.addClass('jp-CppScope-status');
    this.node.setAttribute('role', 'status');
    this.disposed.connect(() => this.unlisten());
  }

  /** With an instant, it speaks of the snapshots of that time. */
  present(components: Component[], problems: readonly string[], instant?: Instant): void {
    this.unlisten();
    const shown = components.flatMap(component => {
      const snapshot = snapshotAt(component, instant);
      return snapshot ? [{ name: component.name, ...snapshot }] : [];
    });
    const { trans } = this;
    this.node.replaceChildren(
      ...problems.map(problem => line('problem', problem)),
      ...shown
        .filter(({ values }) => !values.data && !values.reduced)
        .map(({ name, values }) => this.transfer(name, values)),
      ...(instant
        ? pastNotes(components, instant, trans).map(note => line('stale', note))
        : [...this.notLive(components), ...this.namesakes(components)]),
      ...shown
        .filter(snapshot => reductionsOf(snapshot)?.size === 0)
        .map(({ name }) =>
          line('problem', trans.__('The values of %1 were too large to keep.', name))
        ),
      ...this.history(components)
    );
  }

  private notLive(components: Component[]): HTMLElement[] {
    const reasons = new Map<string, string[]>();
    // Such a plot looks like the result, and is not.
    const warnings = new Set(components.filter(endsEarly).map(({ reason }) => reason));
    const outdated = components.filter(one => !one.live && !one.frozen && newest(one).evaluated);
    for (const { name, live, reason = '' } of components.filter(one => !outdated.includes(one))) {
      if (!live) {
        reasons.set(reason, [...(reasons.get(reason) ?? []), name]);
      }
    }
    return [
      ...[...reasons].map(([reason, names]) =>
        line(
          warnings.has(reason) ? 'problem' : 'stale',
          this.trans.__('Not live: %1. %2', names.join(', '), reason)
        )
      ),
      ...outdated.map(one => this.refresher(one))
    ];
  }

  /** The debugger's sidebar shows another variable under such a name. */
  private namesakes(components: Component[]): HTMLElement[] {
    const { trans } = this;
    const texts = components
      .filter(({ live }) => live)
      .flatMap(component =>
        hiddenIn(component).map(name => {
          const { owner } = component.bindings![name];
          const which = owner
            ? trans.__('The plot shows the %1 of %2.', name, owner)
            : trans.__('The plot shows the notebook’s %1.', name);
          const other = 'The %1 in this frame is another variable. Plot it to follow that one.';
          return `${which} ${trans.__(other, name)}`;
        })
      );
    return [...new Set(texts)].map(text => line('stale', text));
  }

  private refresher(component: Component): HTMLElement {
    const text = this.trans.__('Not live: %1. %2', component.name, component.reason ?? '');
    const node = line('stale', text);
    const button = addLink(node, this.trans.__('Refresh'), () => {
      button.disabled = true;
      void this.evaluate(component).finally(() => (button.disabled = false));
    });
    // First, so that a long reason cannot push it out of sight.
    node.prepend(button, ' ');
    return node;
  }

  private history(components: Component[]): HTMLElement[] {
    const dropped = components.reduce(
      (sum, component) => sum + component.dropped + (component.missed ?? 0),
      0
    );
    const text = 'The oldest %1 snapshots were dropped to keep the history within its limit.';
    return dropped ? [line('stale', this.trans.__(text, dropped))] : [];
  }

  private transfer(name: string, values: Values): HTMLElement {
    const { trans } = this;
    const node = line('transfer', '');
    const [label, progress, button] = ['span', 'progress', 'button'].map(tag =>
      node.appendChild(document.createElement(tag))
    );
    button.className = 'jp-CppScope-link';
    this.holdBack(node, values);
    const render = (): void => {
      const failure = this.failures.get(values);
      label.textContent = failure ? `${name}: ${failure}` : trans.__('Loading %1', name);
      progress.setAttribute('value', String(values.progress));
      progress.hidden = !!failure;
      node.hidden &&= !failure;
      button.textContent = failure ? trans.__('Load') : trans.__('Cancel');
      if (values.data) {
        node.remove();
      }
    };
    const load = (): void => {
      this.failures.delete(values);
      values.load().catch((error: Error) => {
        this.failures.set(values, error.message);
        render();
      });
      render();
    };
    button.onclick = () => (this.failures.has(values) ? load() : values.cancel());
    this.listeners.push(values.changed.on(render));
    (this.failures.has(values) ? render : load)();
    return node;
  }

  private holdBack(node: HTMLElement, values: Values): void {
    const now = performance.now();
    const due = this.due.get(values) ?? now + BRIEF_MS;
    this.due.set(values, due);
    if (due > now) {
      node.hidden = true;
      const timer = setTimeout(() => (node.hidden = false), due - now);
      this.listeners.push(() => clearTimeout(timer));
    }
  }

  private unlisten(): void {
    this.listeners.forEach(remove => remove());
    this.listeners = [];
  }
}
