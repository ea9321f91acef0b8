import { init, use, type ECharts } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { Theme } from '../../core/draw/theme';
import { toOption } from '../../core/render/output/echarts';
import type { ImageMaker } from '../../core/render/output/echarts-shapes';
import type { Scene } from '../../core/render/scene';
import { ImageCache } from './image-cache';

use([CanvasRenderer]);

/** Puts scenes on a canvas. This module brings in ECharts, so it is imported lazily. */
export class Painter {
  readonly images = new ImageCache();
  private chart: ECharts | undefined;
  private ratio = 0;
  private readonly canvases: HTMLCanvasElement[] = [];

  constructor(private readonly host: HTMLElement) {}

  paint(scene: Scene, theme: Theme, ratio: number): void {
    const size = { width: scene.width, height: scene.height };
    if (!this.chart || ratio !== this.ratio) {
      this.chart?.dispose();
      this.chart = init(this.host, undefined, { ...size, devicePixelRatio: ratio });
      this.ratio = ratio;
    } else if (this.chart.getWidth() !== size.width || this.chart.getHeight() !== size.height) {
      this.chart.resize(size);
    }
    let used = 0;
    const makeImage: ImageMaker = ({ width, height, rgba }) => {
      const canvas = (this.canvases[used++] ??= document.createElement('canvas'));
      if (canvas.width !== width || canvas.height !== height) {
        Object.assign(canvas, { width, height });
      }
      canvas.getContext('2d')?.putImageData(new ImageData(rgba, width, height), 0, 0);
      return canvas;
    };
    makeImage.decoded = this.images.decoded;
    const option = toOption(scene, theme, makeImage);
    this.canvases.length = used;
    this.chart.setOption(option, { notMerge: true });
  }

  dispose(): void {
    this.chart?.dispose();
    this.chart = undefined;
    this.canvases.length = 0;
  }
}
