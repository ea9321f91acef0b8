// echarts-gl ships no types.
declare module 'echarts-gl/charts' {
  type Extension = Extract<Parameters<typeof import('echarts/core').use>[0], unknown[]>[number];
  export const Line3DChart: Extension, Scatter3DChart: Extension, SurfaceChart: Extension;
}

declare module 'echarts-gl/components' {
  export const Grid3DComponent: typeof import('echarts-gl/charts').SurfaceChart;
}
