import type { Geometry } from '../../core/draw/3d/shape';

/** A geometry as a series of echarts-gl. It has numbers only: all text is drawn by the 2-D painter. */
export function seriesOf({ kind, positions, colors, columns, size }: Geometry): object {
  const bytes = new Uint8Array(colors.buffer);
  const there = (i: number) => !isNaN(positions[3 * i]);
  const all = [...colors.keys()];
  // A line has no gaps in echarts-gl, so a clear stretch stands for one. ~i is i, made clear.
  const bridged = (i: number) => [
    ...(i && !there(i - 1) ? [~i] : []),
    i,
    ...(i + 1 < all.length && !there(i + 1) ? [~i] : [])
  ];
  const vertices =
    kind === 'mesh'
      ? all
      : kind === 'dots'
        ? all.filter(there)
        : all.filter(there).flatMap(bridged);
  const color = ({ dataIndex }: { dataIndex: number }) => {
    const vertex = vertices[dataIndex] ?? 0;
    const at = 4 * Math.max(vertex, ~vertex);
    return [bytes[at] / 255, bytes[at + 1] / 255, bytes[at + 2] / 255, vertex < 0 ? 0 : 1];
  };
  const data = vertices.map(vertex => {
    const at = 3 * Math.max(vertex, ~vertex);
    return [positions[at], positions[at + 1], positions[at + 2]];
  });
  const common = { data, silent: true, progressive: 0 };
  if (kind === 'mesh') {
    return {
      ...common,
      type: 'surface',
      dataShape: [all.length / columns, columns],
      shading: 'color',
      wireframe: { show: false },
      itemStyle: { color }
    };
  }
  return kind === 'dots'
    ? { ...common, type: 'scatter3D', symbolSize: size, itemStyle: { color, opacity: 1 } }
    : { ...common, type: 'line3D', lineStyle: { color, width: size } };
}

/** Whether there is anything to draw. echarts-gl fails on a series that has nothing. */
export function isDrawable({ kind, positions, columns }: Geometry): boolean {
  const least = { mesh: columns > 1 ? 2 * columns : Infinity, line: 2, dots: 1 }[kind];
  return positions.length >= 3 * least && positions.some(value => !isNaN(value));
}
