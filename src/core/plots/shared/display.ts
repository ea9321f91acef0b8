import { colorMaps } from '../../draw/colors';
import type { Limits } from '../../figure/axis';
import type { ColorMapName } from '../../figure/layout';
import { MAX_BINS } from '../../transform/bins';
import type { Control } from './controls';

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
  zLabel: string;
  zRange: Limits | null;
  logZ: boolean;
  equalAspect: boolean;
  colorScale: 'linear' | 'log' | 'symmetric';
  /** How many points of a function are computed, along each axis. */
  samples: number | 'auto';
  /** `auto` is chosen by cross-validation. */
  smoothing: number | 'auto';
  /** The options that plot types give the scope `session`. One that is absent has its default. */
  [option: string]: unknown;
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
  bins: 'auto',
  zLabel: '',
  zRange: null,
  logZ: false,
  equalAspect: false,
  colorScale: 'linear',
  samples: 'auto',
  smoothing: 'auto'
};

function shared<Key extends string>(controls: Record<Key, Control>): Record<Key, Control> {
  const entries = Object.entries<Control>(controls);
  return Object.fromEntries(
    entries.map(([key, control]) => [key, { ...control, scope: 'session' }])
  ) as Record<Key, Control>;
}

/** In the order of Plot Settings. A plot type that follows one lists it among its own controls. */
export const displayControls = shared({
  title: { kind: 'text', label: 'Title' },
  xLabel: { kind: 'text', label: 'X label' },
  yLabel: { kind: 'text', label: 'Y label' },
  zLabel: { kind: 'text', label: 'Z label' },
  xRange: { kind: 'range', label: 'X range' },
  yRange: { kind: 'range', label: 'Y range' },
  zRange: { kind: 'range', label: 'Z range' },
  logX: { kind: 'boolean', label: 'Logarithmic x' },
  logY: { kind: 'boolean', label: 'Logarithmic y' },
  logZ: { kind: 'boolean', label: 'Logarithmic z' },
  equalAspect: { kind: 'boolean', label: 'Equal aspect' },
  gridLines: { kind: 'boolean', label: 'Grid lines' },
  legend: { kind: 'boolean', label: 'Legend' },
  colorMap: { kind: 'choice', label: 'Colour map', choices: colorMaps },
  colorScale: { kind: 'choice', label: 'Colour scale', choices: ['linear', 'log', 'symmetric'] },
  colorRange: { kind: 'range', label: 'Colour limits' },
  bins: { kind: 'number', label: 'Bins', min: 1, max: MAX_BINS, whole: true, auto: true },
  samples: {
    kind: 'number',
    label: 'Samples',
    hint: 'Points at which a function is computed, along each axis.',
    min: 2,
    max: 100_000,
    whole: true,
    auto: true
  },
  smoothing: {
    kind: 'number',
    label: 'Smoothing',
    hint: 'Larger is smoother. Cross-validation chooses it when it is automatic.',
    min: 0,
    auto: true
  }
});
