import { Line3DChart, Scatter3DChart, SurfaceChart } from 'echarts-gl/charts';
import { Grid3DComponent } from 'echarts-gl/components';
import { init, use, type ECharts } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { Projection, Vector } from '../../core/draw/3d/camera';
import { areSame, DEPTH_BIAS, type Geometry } from '../../core/draw/3d/shape';
import type { Pixels } from '../../core/draw/marks';
import { isDrawable, seriesOf } from './series';

use([CanvasRenderer, Grid3DComponent, Line3DChart, Scatter3DChart, SurfaceChart]);

/** The parts of echarts-gl's scene graph that its options do not reach. */
interface SceneNode {
  position: { set(x: number, y: number, z: number): void };
  rotation: { identity(): void; rotateX(angle: number): void; rotateY(angle: number): void };
  material?: { depthMask: boolean; transparent: boolean };
  geometry?: { sortVertices?: boolean; sortTriangles?: boolean };
  traverse(visit: (node: SceneNode) => void): void;
}

interface View {
  camera: SceneNode;
  setViewport(x: number, y: number, width: number, height: number, ratio: number): void;
}

/** Private to ECharts and echarts-gl, so package.json pins both to exact versions. */
interface Internals {
  getModel(): {
    getComponent(type: 'grid3D'): { coordinateSystem: { viewGL: View } };
    getSeries(): object[];
  };
  getViewOfSeriesModel(model: object): { groupGL: SceneNode };
}

/** From the camera to the middle of the box. */
const DISTANCE = 10;
const AXIS = { type: 'value', min: -1, max: 1 };

/** Draws geometries with echarts-gl, off screen. This module brings that in, so it is imported lazily. */
export class GlRenderer {
  private readonly host = document.createElement('div');
  private readonly copy = document.createElement('canvas');
  private readonly listening = new AbortController();
  private chart: ECharts | undefined;
  private canvas: HTMLCanvasElement | undefined;
  private geometries: readonly Geometry[] = [];
  private ratio = 0;

  constructor(private readonly lost: () => void) {}

  /** Throws if WebGL fails. */
  render(given: readonly Geometry[], projection: Projection, ratio: number): Pixels {
    const geometries = given.filter(isDrawable);
    const { width, height } = projection;
    if (ratio !== this.ratio) {
      this.release();
    }
    const fresh = !this.chart;
    const chart = (this.chart ??= init(this.host, undefined, {
      width,
      height,
      devicePixelRatio: ratio
    }));
    this.ratio = ratio;
    const resized = chart.getWidth() !== width || chart.getHeight() !== height;
    if (fresh || !areSame(geometries, this.geometries)) {
      this.upload(chart, geometries);
    }
    if (resized) {
      // The painter alone, since the chart would build every series again.
      chart.getZr().resize({ width, height });
    }
    this.aim(chart as unknown as Internals, projection, ratio);
    chart.getZr().refreshImmediately();
    // Frames are drawn on demand, and echarts-gl would keep asking for them.
    chart.getZr().animation.stop();
    return this.read();
  }

  dispose(): void {
    this.listening.abort();
    this.release();
  }

  private upload(chart: ECharts, geometries: readonly Geometry[]): void {
    const grid3D = {
      show: false,
      boxWidth: 2,
      boxDepth: 2,
      boxHeight: 2,
      axisPointer: { show: false },
      temporalSuperSampling: { enable: false },
      viewControl: { projection: 'orthographic' }
    };
    const axes = { xAxis3D: AXIS, yAxis3D: AXIS, zAxis3D: AXIS };
    // Merged, so that the view and its compiled shaders stay.
    chart.setOption(
      { animation: false, grid3D, ...axes, series: geometries.map(seriesOf) },
      { replaceMerge: ['series'] }
    );
    this.geometries = geometries;
    if (!this.canvas) {
      const canvas = this.host.querySelector<HTMLCanvasElement>('canvas:not([data-zr-dom-id])');
      this.canvas = canvas ?? undefined;
      const lost = () => canvas === this.canvas && this.lost();
      canvas?.addEventListener('webglcontextlost', lost, { signal: this.listening.signal });
    }
  }

  private aim(
    chart: Internals,
    { camera, basis, width, height, unit }: Projection,
    ratio: number
  ): void {
    const [right, up, toward] = basis;
    // In echarts-gl, y is up and z is towards the viewer.
    const place = (node: SceneNode, [x, y, z]: readonly number[]) => node.position.set(x, z, -y);
    const model = chart.getModel();
    const { viewGL } = model.getComponent('grid3D').coordinateSystem;
    const eye = viewGL.camera;
    viewGL.setViewport(0, 0, width, height, ratio);
    const along = (vector: Vector, length: number) => vector.map(part => part * length);
    const [x, y] = camera.pan;
    place(
      eye,
      along(toward, DISTANCE).map((part, k) => part + x * right[k] + y * up[k])
    );
    eye.rotation.identity();
    eye.rotation.rotateY((camera.azimuth * Math.PI) / 180);
    eye.rotation.rotateX((-camera.elevation * Math.PI) / 180);
    const [across, down] = [width / unit / 2, height / unit / 2];
    const depth = { near: DISTANCE - 3, far: DISTANCE + 3 };
    Object.assign(eye, { left: -across, right: across, bottom: -down, top: down, ...depth });
    model.getSeries().forEach((series, i) => {
      const { groupGL } = chart.getViewOfSeriesModel(series);
      const { kind } = this.geometries[i];
      place(groupGL, along(toward, kind === 'mesh' ? 0 : DEPTH_BIAS));
      // Dots are opaque, so the depth buffer orders them, and no frame has to sort them.
      groupGL.traverse(({ material, geometry }) => {
        if (material && geometry) {
          material.depthMask ||= kind === 'dots';
          geometry.sortVertices = geometry.sortTriangles = false;
        }
      });
    });
  }

  private read(): Pixels {
    const { canvas, copy } = this;
    if (!canvas || this.context()?.isContextLost() !== false) {
      throw new Error('the browser gave no context');
    }
    const { width, height } = canvas;
    Object.assign(copy, { width, height });
    const context = copy.getContext('2d', { willReadFrequently: true })!;
    context.drawImage(canvas, 0, 0);
    return { width, height, rgba: context.getImageData(0, 0, width, height).data };
  }

  private context(): WebGLRenderingContext | null | undefined {
    return this.canvas?.getContext('webgl');
  }

  private release(): void {
    const [context, chart] = [this.context(), this.chart];
    this.chart = this.canvas = undefined;
    this.geometries = [];
    chart?.dispose();
    // Otherwise it counts against the browser's limit until it is collected.
    context?.getExtension('WEBGL_lose_context')?.loseContext();
  }
}
