import { addAxis, newAxisId, rescale, setPlotAxes } from '../../core/edit/axis-edits';
import type { Side } from '../../core/figure/axis';
import { isHorizontal, isOn, type Plot } from '../../core/figure/document';
import type { AxisRect } from '../../core/figure/layout';
import { forgetZoom } from './axis-menu';
import { brief } from './names';
import type { MenuContext } from './section';

export function addPlotEntries(context: MenuContext, plot: Plot, rect: AxisRect): void {
  const { menu, trans, names, edit } = context;
  const name = brief(plot.name);
  const giveAxis = (side: Side): void =>
    edit('axis', now => {
      const horizontal = isHorizontal({ side });
      // A heatmap's rows, for one, must keep their direction and their whole numbers.
      const { reversed, padding, ticker, wheel } = rect.axes.find(
        ({ id }) => id === (horizontal ? plot.xAxis : plot.yAxis)
      )!;
      const like = { reversed, padding, ticker, wheel, label: plot.name };
      const own = { [horizontal ? 'xAxis' : 'yAxis']: newAxisId(now, rect.id, side) };
      return setPlotAxes(addAxis(now, rect.id, side, like), plot.id, own);
    });
  const addChoice = (label: string, key: 'xAxis' | 'yAxis', fresh: [Side, string][]): void =>
    menu.addSubmenu(label, submenu => {
      for (const axis of rect.axes.filter(one => isHorizontal(one) === (key === 'xAxis'))) {
        const move = () => edit('axis', now => setPlotAxes(now, plot.id, { [key]: axis.id }));
        submenu.add(names.axis(axis), move, { checked: axis.id === plot[key] });
      }
      submenu.addItem({ type: 'separator' });
      fresh.forEach(([side, text]) => submenu.add(text, () => giveAxis(side)));
    });

  if (!rect.space) {
    const ownAxes = rect.axes.filter(({ id }) => isOn(plot, id));
    const fit = (): void => {
      edit('rescale', now => rescale(now, { plot: plot.id }));
      forgetZoom(context, ownAxes);
    };
    menu.add(trans.__('Rescale to %1', name), fit, { enabled: !plot.hidden });
    menu.add(trans.__('Own Axis on the Right'), () => giveAxis('right'));
    addChoice(trans.__('Horizontal Axis'), 'xAxis', [
      ['bottom', trans.__('New Axis at the Bottom')],
      ['top', trans.__('New Axis at the Top')]
    ]);
    addChoice(trans.__('Vertical Axis'), 'yAxis', [
      ['left', trans.__('New Axis on the Left')],
      ['right', trans.__('New Axis on the Right')]
    ]);
  }
  menu.add(trans.__('Plot Properties…'), () =>
    context.openProperties(name, now => now.plots.find(({ id }) => id === plot.id))
  );
}
