import type { TranslationBundle } from '@jupyterlab/translation';
import { ToolbarButton } from '@jupyterlab/ui-components';
import type { ChartView } from '../chart';
import { zoom3dIcon } from '../icons';

/** A toggle that makes dragging zoom. It is enabled only while its chart shows a 3-D object. */
export class ZoomButton extends ToolbarButton {
  private chart: ChartView | undefined;

  constructor(trans: TranslationBundle) {
    const tooltip = trans.__('3-D Zoom');
    super({ icon: zoom3dIcon, tooltip, enabled: false, pressed: false });
    this.onClick = () => this.press(!this.chart?.dragZooms);
  }

  follow(chart: ChartView): void {
    if (chart !== this.chart) {
      this.press(false);
      this.chart?.painted.disconnect(this.check, this);
      this.chart = chart;
      chart.painted.connect(this.check, this);
      this.check();
    }
  }

  private check(): void {
    const enabled = !!this.chart?.shows3d;
    this.press(enabled && this.pressed);
    this.enabled = enabled;
  }

  private press(on: boolean): void {
    this.pressed = on;
    if (this.chart) {
      this.chart.dragZooms = on;
    }
  }
}
