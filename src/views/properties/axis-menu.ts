import { linkAxes, removeAxis, unlinkAxis, updateAxis } from '../../core/edit/axis-edits';
import type { Axis, TickerKind } from '../../core/figure/axis';
import { axesOf, isHorizontal, type Figure } from '../../core/figure/document';
import type { MenuContext } from './section';

/** A zoom lies over the figure, and would hide the ranges that an edit has just set. */
export function forgetZoom({ chart, figure }: MenuContext, chosen: readonly Axis[]): void {
  for (const { id, link } of axesOf(figure)) {
    if (chosen.some(axis => axis.id === id || (link && axis.link === link))) {
      chart.zoom.ranges.delete(id);
    }
  }
  chart.schedule();
}

export function addAxisEntries(context: MenuContext, axis: Axis): void {
  const { menu, trans, figure, names, edit } = context;
  const { id } = axis;
  const set = (changes: Partial<Axis>) => edit('axis', now => updateAxis(now, id, changes));
  const toggle = (label: string, checked: boolean, changes: Partial<Axis>) =>
    menu.add(label, () => set(changes), { checked });
  const openForm = () =>
    context.openProperties(names.axis(axis, true), (now: Figure) =>
      axesOf(now).find(one => one.id === id)
    );

  const isLog = axis.scale === 'log';
  toggle(trans.__('Logarithmic'), isLog, { scale: isLog ? 'linear' : 'log' });
  toggle(trans.__('Reversed'), axis.reversed, { reversed: !axis.reversed });
  const tickers: Record<TickerKind, string> = {
    auto: trans.__('Automatic'),
    fixed: trans.__('Fixed Step…'),
    log: trans.__('Logarithmic'),
    pi: trans.__('Multiples of π'),
    text: trans.__('Text Labels…'),
    date: trans.__('Date and Time'),
    span: trans.__('Time Spans')
  };
  menu.addSubmenu(trans.__('Ticks'), submenu => {
    for (const [kind, label] of Object.entries(tickers) as [TickerKind, string][]) {
      const choose = (): void => {
        set({ ticker: { ...axis.ticker, kind } });
        // These two mean little until they have their step or their labels.
        if (kind === 'fixed' || kind === 'text') {
          openForm();
        }
      };
      submenu.add(label, choose, { checked: kind === axis.ticker.kind });
    }
    submenu.addItem({ type: 'separator' });
    submenu.add(trans.__('Options…'), openForm);
  });
  const alike = (other: Axis) => Number(isHorizontal(other) === isHorizontal(axis));
  menu.addSubmenu(trans.__('Link With'), submenu => {
    for (const other of axesOf(figure).sort((a, b) => alike(b) - alike(a))) {
      const checked = !!axis.link && other.link === axis.link;
      const flip = (): void => {
        edit('link', now => (checked ? unlinkAxis(now, other.id) : linkAxes(now, [other.id, id])));
        forgetZoom(context, checked ? [] : [axis, other]);
      };
      if (other !== axis) {
        submenu.add(names.axis(other, true), flip, { checked });
      }
    }
  });
  const drags = axis.drag ?? axis.wheel;
  toggle(trans.__('Zoom with the Wheel'), axis.wheel, { wheel: !axis.wheel });
  toggle(trans.__('Move by Dragging'), drags, { drag: !drags });
  menu.add(trans.__('Remove Axis'), () => edit('axis', now => removeAxis(now, id)));
  menu.add(trans.__('Axis Properties…'), openForm);
}
