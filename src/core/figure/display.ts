import type { ColorMapName } from '../math/colors';
import type { Limits } from './document';

/** A session's display settings, as JSON. An empty text and a null range mean automatic. */
export interface Display {
  title: string;
  xLabel: string;
  yLabel: string;
  xRange: Limits | null;
  yRange: Limits | null;
  logX: boolean;
  logY: boolean;
  gridLines: boolean;
  legend: boolean;
  colorMap: ColorMapName;
  colorRange: Limits | null;
  bins: number | 'auto';
}

export const defaultDisplay: Readonly<Display> = {
  title: '',
  xLabel: '',
  yLabel: '',
  xRange: null,
  yRange: null,
  logX: false,
  logY: false,
  gridLines: true,
  legend: true,
  colorMap: 'viridis',
  colorRange: null,
  bins: 'auto'
};
