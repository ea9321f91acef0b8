import type { TranslationBundle } from '@jupyterlab/translation';
import React, { useEffect, useRef } from 'react';
import { formatShort } from '../../core/data/number-format';
import type { Preview } from '../../core/session/preview/preview';
import type { Thumbnail } from '../../core/session/preview/thumbnail';

type Props = { preview: Preview; trans: TranslationBundle };

function Sparkline({ low, high, flags }: Thumbnail & { kind: 'line' }): React.ReactElement {
  const x = (at: number): number => (low.length > 1 ? (100 * at) / (low.length - 1) : 50);
  const y = (share: number): string => (100 - 100 * share).toFixed(1);
  const line = low.map((bottom, at) => {
    if (Number.isNaN(bottom)) {
      return '';
    }
    const ends = high[at] < high[at - 1] ? [high[at], bottom] : [bottom, high[at]];
    return `${low[at - 1] >= 0 ? 'L' : 'M'}${x(at)} ${y(ends[0])}V${y(ends[1])}`;
  });
  const marks = flags.map((flag, at) => (flag ? `M${x(at)} 80V100` : ''));
  return (
    <svg viewBox="0 0 100 100" preserveAspectRatio="none">
      <path d={line.join('')} />
      <path d={marks.join('')} className="jp-mod-irregular" />
    </svg>
  );
}

function Heatmap({ width, height, pixels }: Thumbnail & { kind: 'image' }): React.ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const image = new ImageData(width, height);
    image.data.set(new Uint8Array(pixels.buffer));
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [width, height, pixels]);
  return <canvas ref={canvas} width={width} height={height} />;
}

/** Counts NaN and infinite values. */
export function Badge({ preview: { stats }, trans }: Props): React.ReactElement | null {
  const { nan = 0, infinite = 0 } = stats ?? {};
  const counts = [nan && `${formatShort(nan, 2)} NaN`, infinite && `${formatShort(infinite, 2)} ∞`];
  return nan || infinite ? (
    <span className="jp-CppScope-badge" title={trans.__('%1 NaN, %2 infinite', nan, infinite)}>
      {counts.filter(Boolean).join(', ')}
    </span>
  ) : null;
}

/** An array's thumbnail and statistics. */
export function Summary({ preview, trans }: Props): React.ReactElement | null {
  const { thumbnail, stats, outline } = preview;
  if (!stats || outline?.shape.includes(0)) {
    return null;
  }
  const complex = outline?.dtype.startsWith('complex');
  const figures = [
    [trans.__('min'), stats.min],
    [trans.__('max'), stats.max],
    [trans.__('mean'), stats.mean]
  ] as const;
  return (
    <div className="jp-CppScope-summary">
      <span className="jp-CppScope-thumbnail" aria-hidden="true">
        {thumbnail?.kind === 'line' && <Sparkline {...thumbnail} />}
        {thumbnail?.kind === 'image' && <Heatmap {...thumbnail} />}
      </span>
      {figures.map(([label, value]) => (
        <span key={label} className="jp-CppScope-figure" title={`${label} ${value}`}>
          <small>{complex ? `${label} |z|` : label}</small>{' '}
          {Number.isNaN(value) ? '–' : formatShort(value, 3)}{' '}
        </span>
      ))}
    </div>
  );
}
