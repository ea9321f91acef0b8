import { WidgetTracker } from '@jupyterlab/apputils';
import type { Widget } from '@lumino/widgets';
import type { SessionId } from '../../core/session/components/component';

/** What JupyterLab's workspace holds of a plot window, or of a component's panel. */
export type Place = {
  version: 1;
  /** The widget's. The layout refers to it, so it does not change when the notebook is renamed. */
  id: string;
  path: string;
  session?: SessionId;
  name?: string;
};

/** The views that come back after a reload. */
export class Places {
  readonly tracker = new WidgetTracker({ namespace: 'cppscope' });
  private readonly places = new WeakMap<Widget, Place>();

  of(widget: Widget): Place {
    return this.places.get(widget)!;
  }

  async keep(widget: Widget, where: Omit<Place, 'version' | 'id'>): Promise<void> {
    const old = this.places.get(widget);
    const place: Place = { version: 1, id: widget.id, ...where };
    if (JSON.stringify(old) !== JSON.stringify(place)) {
      this.places.set(widget, place);
      await (old ? this.tracker.save(widget) : this.tracker.add(widget));
    }
  }
}
