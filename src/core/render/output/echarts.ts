import { CustomChart } from 'echarts/charts';
import { GraphicComponent, GridSimpleComponent } from 'echarts/components';
import { use, type EChartsCoreOption } from 'echarts/core';
import type { Mark } from '../../draw/marks';
import { SMALL_FONT_SIZE } from '../../draw/text';
import type { Theme } from '../../draw/theme';
import { isHorizontal } from '../../figure/document';
import { drawnAxes, SUB_TICK_LENGTH, TICK_GAP, TICK_LENGTH } from '../rect/axes';
import type { Label, Panel, PlacedAxis, Scene, Swatch } from '../scene';
import { zLevelsOf } from '../scene/z-order';
import { elementOf, isEmpty, type ImageMaker } from './echarts-shapes';

use([CustomChart, GraphicComponent, GridSimpleComponent]);

/**
 * The options that draw a scene, with any renderer. ECharts' axes count pixels, since its own
 * scales round and overflow. Text is never given to it as a template, rich text or HTML.
 */
export function toOption(scene: Scene, theme: Theme, makeImage: ImageMaker): EChartsCoreOption {
  const panels = zLevelsOf(scene).flatMap(zLevel => zLevel.panels);
  const xAxis: object[] = [];
  const yAxis: object[] = [];
  const series = panels.flatMap((panel, gridIndex) => {
    const [xAxisIndex, yAxisIndex] = [xAxis.length, yAxis.length];
    xAxis.push(...axesOf(panel, true, theme).map(axis => ({ ...axis, gridIndex, z: zOf(panel) })));
    yAxis.push(...axesOf(panel, false, theme).map(axis => ({ ...axis, gridIndex, z: zOf(panel) })));
    const seriesOf = (marks: readonly Mark<string>[]) => {
      const elements = marks
        .filter(mark => !isEmpty(mark))
        .map(mark => elementOf(mark, panel.box, makeImage, theme.fontFamily));
      return {
        type: 'custom',
        xAxisIndex,
        yAxisIndex,
        clip: true,
        silent: true,
        data: elements.map(() => [0, 0]),
        renderItem: ({ dataIndex }: { dataIndex: number }) => elements[dataIndex]
      };
    };
    const behind = panel.background ? [{ ...seriesOf(panel.background), z: zOf(panel) - 1 }] : [];
    return [...behind, { ...seriesOf(panel.marks), z: zOf(panel) + 2 }];
  });
  return {
    animation: false,
    textStyle: { fontFamily: theme.fontFamily },
    grid: panels.map(({ box: { x, y, width, height } }) => ({
      left: x,
      top: y,
      width,
      height,
      outerBoundsMode: 'none'
    })),
    xAxis,
    yAxis,
    series,
    graphic: [
      ...scene.swatches.map(swatch => ({ ...swatchOf(swatch), z: zOf(swatch) })),
      ...scene.labels.map(label => ({ ...textOf(label, theme), z: zOf(label) }))
    ]
  };
}

/** Each level has room for its background, above that its axes, and then its marks. */
function zOf({ level = 0 }: { level?: number }): number {
  return 10 * level;
}

function axesOf(panel: Panel, horizontal: boolean, theme: Theme): object[] {
  const own = drawnAxes(panel).filter(axis => isHorizontal(axis) === horizontal);
  // ECharts spaces minor ticks evenly, so sub-ticks get an axis of their own.
  const minor = own
    .filter(({ subTicks }) => subTicks?.length)
    .map(axis => ({
      ...axis,
      ticks: axis.subTicks!.map(value => ({ value, label: '' })),
      gridLines: false
    }));
  const all = [
    ...own.map(axis => axisOf(axis, theme, TICK_LENGTH)),
    ...minor.map(axis => ({
      ...axisOf(axis, theme, SUB_TICK_LENGTH),
      axisLine: { show: false, onZero: false }
    }))
  ];
  return all.length ? all : [{ type: 'value', show: false }];
}

function axisOf(axis: PlacedAxis, theme: Theme, length: number): object {
  const { scale, ticks } = axis;
  const labels = new Map(
    ticks.map(({ value, label }) => {
      const pixel = scale.pixel(value);
      return [Math.round(isHorizontal(axis) ? pixel : scale.length - pixel), label];
    })
  );
  const customValues = [...labels.keys()].sort((a, b) => a - b);
  return {
    type: 'value',
    min: 0,
    max: scale.length,
    position: axis.side,
    offset: axis.offset,
    silent: true,
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.axis } },
    axisTick: { show: true, length, customValues, lineStyle: { color: theme.axis } },
    axisLabel: {
      customValues,
      formatter: (pixel: number) => labels.get(pixel) ?? '',
      showMinLabel: true,
      showMaxLabel: true,
      margin: TICK_GAP,
      // ECharts would measure it from a Chinese character, which some systems have no font for.
      lineHeight: SMALL_FONT_SIZE,
      color: theme.mutedText,
      fontSize: SMALL_FONT_SIZE
    },
    splitLine: { show: axis.gridLines, lineStyle: { color: theme.gridLine } }
  };
}

function swatchOf({ box, colors }: Swatch): object {
  const colorStops = colors.map((color, i) => ({ color, offset: i / (colors.length - 1) }));
  const ramp = { type: 'linear', x: 0, y: 0, x2: 1, y2: 0, colorStops };
  const fill = colors.length > 1 ? ramp : colors[0];
  return { type: 'rect', silent: true, shape: { ...box, r: 2 }, style: { fill } };
}

function textOf({ text, x, y, align, size, color, bold, turned }: Label, theme: Theme): object {
  return {
    type: 'text',
    silent: true,
    x,
    y,
    rotation: turned ? Math.PI / 2 : 0,
    style: {
      text,
      align,
      verticalAlign: 'middle',
      fill: color,
      fontSize: size,
      fontFamily: theme.fontFamily,
      fontWeight: bold ? 600 : 'normal'
    }
  };
}
