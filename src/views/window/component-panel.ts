import { composeFigure } from '../../core/edit/compose';
import type { Component, SessionId } from '../../core/session/components/component';
import { partsAt } from '../../core/session/history/timeline-parts';
import type { FigureCanvas } from '../canvas';
import type { Shown } from '../history';
import { PlotFrame, type FrameOptions } from './frame';
import { keepZoom } from './keep-zoom';

/** One component by itself, with its own zoom, to set beside the plot window. */
export class ComponentPanel extends PlotFrame {
  protected readonly canvas: FigureCanvas;
  private home: SessionId | undefined;

  constructor(
    public component: Component,
    options: FrameOptions
  ) {
    super(options);
    this.addClass('jp-CppScope-componentPanel');
    this.canvas = this.createCanvas();
    const { parts, display } = this.shown();
    keepZoom(this.canvas.chart, composeFigure(parts, display), component.view, view =>
      options.sessions.display.keepView(this.component, view)
    );
    this.addZoomButtons();
    const { toolbar, hint, canvas, history, timeline, status } = this;
    [toolbar, hint, canvas, history, status, timeline].forEach(widget => this.addWidget(widget));
  }

  protected shown(): Shown {
    const { sessions, trans } = this.options;
    const { name } = this.component;
    // Plotting the name again with another C++ type makes a new component.
    const session = sessions.sessionOf(this.component) ?? sessions.get(this.home ?? 'data');
    const components = session.components.filter(one => one.name === name);
    this.home = session.id;
    this.component = components[0] ?? this.component;
    return {
      components,
      // Hiding it in the plot window is a way to see it here alone.
      parts: partsAt(components, sessions.timeline.position).map(part => ({
        ...part,
        hidden: false
      })),
      display: session.display,
      hint: trans.__('%1 was deleted. Undo that, or plot it again, to see it here.', name)
    };
  }
}
