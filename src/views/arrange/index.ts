import type { TranslationBundle } from '@jupyterlab/translation';
import type { ChartView } from '../chart';
import { addMenuSection } from '../properties/registry';
import { Guides } from './guides';
import { addLayoutEntries } from './menu';
import { ArrangeTool } from './tool';

/** Lets the user change a chart's layout by mouse. */
export function enableArranging(chart: ChartView, trans: TranslationBundle): void {
  const guides = new Guides(chart.node, trans);
  addMenuSection('layout', 50, addLayoutEntries);
  chart.addTool(new ArrangeTool(chart, guides, trans));
  chart.painted.connect(() => guides.showHints(chart.scene));
  chart.node.addEventListener('pointerleave', () => guides.hide());
}
