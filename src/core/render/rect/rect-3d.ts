import { clamp, extentOf } from '../../data/range';
import { Projection, type Vector } from '../../draw/3d/camera';
import { geometryOf, type AxisBox } from '../../draw/3d/geometry';
import { rasterize3d } from '../../draw/3d/raster';
import type { Geometry, Shape } from '../../draw/3d/shape';
import type { Box } from '../../draw/box';
import { pack, shadingOf } from '../../draw/colors';
import { Scale } from '../../draw/scale';
import type { Plot } from '../../figure/document';
import type { AxisRect, Space } from '../../figure/layout';
import type { Layer } from '../scene';
import { resolveRange, verticalTicks, widestLabel } from './axes';
import { layOutColorBar, type ColorBar } from './color-bar';
import type { Entry, PlotArea, ViewState } from './entry';
import { panesOf } from './panes';

const HALF: Vector = [1, 1, 0.72];
/** Pixels for labels: below the box, and beside it apart from the ticks' own width. */
const [BELOW, BESIDE] = [44, 26];

/** A turn of the camera reuses the geometries, and so the renderer can keep what it has uploaded. */
const geometries = new WeakMap<Shape, { key: string; geometry: Geometry }>();

/** Lays a 3-D scene out in `room`, less what its colour bars need on the right. */
export function layOut3d(
  rect: AxisRect,
  space: Space,
  shown: readonly Entry[],
  bars: readonly ColorBar[],
  room: Box,
  { theme, ratio, cameras, render = rasterize3d }: ViewState
): PlotArea {
  const aside = bars.reduce((sum, bar) => sum + layOutColorBar(bar, room, theme).width, 0);
  const box = {
    ...room,
    width: Math.max(20, Math.floor(room.width - aside)),
    height: Math.max(20, Math.floor(room.height) - 4)
  };
  const axes = [rect.axes[0], rect.axes[1], space.z];
  const extents = shown.map(({ drawing: { x, y, solid } }) => [x, y, solid?.z ?? extentOf()]);
  const scales = axes.map(({ range, scale }, k) => {
    const along = extents.map(extent => extent[k]);
    return new Scale(resolveRange(range, along, scale, 0), scale, 1);
  });
  const axisBox = { scales, half: rect.equalAspect ? proportions(scales) : HALF };
  const projection = project(axisBox, cameras?.get(rect.id) ?? space.camera, box);
  const titles = axes.map(({ label }) => label);
  const panes = panesOf(axisBox, projection, titles, rect.gridLines, theme);

  const [x, y] = scales;
  const barOf = (plot: Plot) => bars.find(bar => bar.id === plot.colorScale);
  const layers = shown.map(({ plot, drawing }): Layer => {
    const view = { x, y, ratio, color: barOf(plot), space: { axisBox, projection } };
    return { plot, drawing, view };
  });
  const placed = shown.flatMap(({ plot, drawing, paint }) =>
    (drawing.solid?.shapes ?? []).map(shape => {
      const bar = barOf(plot);
      const plain = shape.color === undefined && bar ? undefined : paint(shape.color ?? 0);
      const key = JSON.stringify([axisBox, plain ?? [bar, bar!.map.at(0.3)]]);
      if (geometries.get(shape)?.key !== key) {
        geometries.set(shape, {
          key,
          geometry: geometryOf(shape, axisBox, plain ? pack(plain) : byHeight(bar!))
        });
      }
      return geometries.get(shape)!.geometry;
    })
  );
  return {
    box,
    axes: [],
    layers,
    projection,
    marks: placed.length
      ? [...panes.marks, { kind: 'image', pixels: render(placed, projection, ratio) }]
      : panes.marks,
    bottom: room.y + room.height,
    labels: panes.labels.map(label => ({ ...label, x: label.x + box.x, y: label.y + box.y }))
  };
}

function byHeight({ map, range, kind }: ColorBar): (z: number) => number {
  const { table } = shadingOf(map, range);
  const scale = new Scale(range, kind, table.length);
  return z => table[clamp(Math.floor(scale.pixel(z)), 0, table.length - 1)];
}

function proportions(scales: readonly Scale[]): Vector {
  const sizes = scales.map(({ range: [low, high], kind }) =>
    kind === 'log' ? Math.log10(high) - Math.log10(low) : high / 2 - low / 2
  );
  const [x, y, z] = sizes.map(size => size / Math.max(...sizes));
  return [x, y, z];
}

/** The box fits at every azimuth, so that it keeps its size as it turns. */
function project({ scales, half }: AxisBox, camera: Space['camera'], box: Box): Projection {
  const radius = Math.hypot(half[0], half[1]);
  const tilt = (Math.max(20, Math.abs(camera.elevation)) * Math.PI) / 180;
  const rise = radius * Math.sin(tilt) + half[2] * Math.cos(tilt);
  const ticks = scales.flatMap(({ range, kind }) => verticalTicks(new Scale(range, kind, 150)));
  const beside = Math.min(box.width / 4, BESIDE + widestLabel(ticks));
  const unit = Math.min(
    (box.width / 2 - beside) / radius,
    Math.max(box.height - BELOW, box.height / 2) / 2 / rise
  );
  return new Projection(camera, box.width, box.height, unit * camera.zoom);
}
