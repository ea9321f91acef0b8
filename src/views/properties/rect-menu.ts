import { addAxis, rescale, updateRect } from '../../core/edit/axis-edits';
import { plotsIn } from '../../core/edit/sharing';
import type { Side } from '../../core/figure/axis';
import type { Figure } from '../../core/figure/document';
import { rectsOf, type AxisRect, type ColorScale } from '../../core/figure/layout';
import { addAxisEntries, forgetZoom } from './axis-menu';
import { brief, sideNames } from './names';
import { addPlotEntries } from './plot-menu';
import type { MenuContext } from './section';

export function addColorScaleEntries(context: MenuContext, { id }: ColorScale): void {
  const { menu, trans } = context;
  menu.add(trans.__('Colour Scale Properties…'), () =>
    context.openProperties(trans.__('Colour scale'), now =>
      rectsOf(now.layout)
        .flatMap(rect => rect.colorScales)
        .find(scale => scale.id === id)
    )
  );
}

export function addRectEntries(context: MenuContext, rect: AxisRect): void {
  const { menu, trans, figure, names, edit } = context;
  const title = trans.__('Axis rect of %1', names.rect(rect));
  const openForm = () =>
    context.openProperties(title, (now: Figure) =>
      rectsOf(now.layout).find(({ id }) => id === rect.id)
    );
  const set = (changes: Parameters<typeof updateRect>[2]) =>
    edit('rect', now => updateRect(now, rect.id, changes));

  if (!rect.space) {
    menu.add(trans.__('Rescale to All Plots'), () => {
      edit('rescale', now => rescale(now, { rect: rect.id }));
      forgetZoom(context, rect.axes);
    });
    menu.addSubmenu(trans.__('Add Axis'), submenu => {
      for (const [side, label] of Object.entries(sideNames(trans))) {
        submenu.add(label, () => edit('axis', now => addAxis(now, rect.id, side as Side)));
      }
    });
    menu.addSubmenu(trans.__('Axes'), submenu => {
      for (const axis of rect.axes) {
        submenu.addSubmenu(names.axis(axis), menu => addAxisEntries({ ...context, menu }, axis));
      }
    });
  }
  menu.addSubmenu(trans.__('Plots'), submenu => {
    for (const plot of plotsIn(figure, rect)) {
      submenu.addSubmenu(brief(plot.name), menu =>
        addPlotEntries({ ...context, menu }, plot, rect)
      );
    }
  });
  if (!rect.space) {
    menu.addSubmenu(trans.__('Drag and Zoom'), submenu => {
      for (const [key, label] of [
        ['dragX', trans.__('Drag Horizontally')],
        ['dragY', trans.__('Drag Vertically')],
        ['zoomX', trans.__('Zoom Horizontally')],
        ['zoomY', trans.__('Zoom Vertically')]
      ] as const) {
        const checked = rect[key] ?? true;
        submenu.add(label, () => set({ [key]: !checked }), { checked });
      }
      submenu.add(trans.__('Zoom Factors…'), openForm);
    });
    const checked = !!rect.fullBox;
    menu.add(trans.__('Full Box'), () => set({ fullBox: !checked }), { checked });
  }
  rect.colorScales.forEach(scale => addColorScaleEntries(context, scale));
  menu.add(trans.__('Background and Properties…'), openForm);
}
