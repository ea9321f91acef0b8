import { hasCode, messageOf } from '../data/errors';
import { Loss } from '../inspect/client/losses';
import { newest, type Component, type Visit } from './components/component';

/** Says why a component could not be read again. */
export class ReadFailures {
  /** By a component's last visit, so that a note lapses once it has been read again. */
  private readonly losses = new WeakMap<Visit, { bridge?: string; died: boolean }>();

  /** The first loss of a bridge is what took its variables, whatever happens to later ones. */
  note(component: Component, bridge: string | undefined, loss: string): void {
    const visit = component.visits.at(-1)!;
    const known = this.losses.get(visit);
    if (bridge && (!known || known.bridge === bridge)) {
      this.losses.set(visit, { bridge, died: loss === Loss.died || !!known?.died });
    }
  }

  /** A name that was read before is not misspelt: its kernel is gone, or else it was a local. */
  explain(component: Component, bridge: string, error: unknown): string {
    const name =
      hasCode(error, 'missing') && /^There is no variable (\S+)/.exec(error.message)?.[1];
    if (!name) {
      return messageOf(error);
    }
    const loss = this.losses.get(component.visits.at(-1)!);
    if (loss && loss.bridge !== bridge) {
      return loss.died ? Loss.died : Loss.restarted;
    }
    const { paused, hit } = newest(component).origin;
    const it = name === component.name ? 'It' : name;
    return paused || hit !== undefined
      ? `${it} is not in scope here. These are the values from when it last was.`
      : `${it} is not defined in this kernel. Run the cell that defines it.`;
  }
}
