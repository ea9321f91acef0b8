import type { TranslationBundle } from '@jupyterlab/translation';
import type { ChartView } from '../chart';
import { Guides } from './guides';
import { ArrangeTool } from './tool';

/** Lets the user change a chart's layout by mouse. */
export function enableArranging(chart: ChartView, trans: TranslationBundle): void {
  const guides = new Guides(chart.node, trans);
  chart.addTool(new ArrangeTool(chart, guides, trans));
  chart.painted.connect(() => guides.showHints(chart.scene));
  chart.node.addEventListener('pointerleave', () => guides.hide());
}
