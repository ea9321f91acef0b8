import { clamp, fractionIn, valueAt, type Range, type ScaleKind } from '../data/range';

/** Far outside any screen, yet small enough for exact clipping. */
const FAR = 1e9;

/** Maps values to pixels from the left or top edge of an axis rect. */
export class Scale {
  private readonly fraction: (value: number) => number;

  /** `flipped` puts the high end at pixel 0, as on an ordinary vertical axis. */
  constructor(
    readonly range: Range,
    readonly kind: ScaleKind,
    readonly length: number,
    readonly flipped = false
  ) {
    this.fraction = fractionIn(range, kind);
  }

  /** Whether this scale can map the value, in view or not. A logarithmic one cannot map zero. */
  holds(value: number): boolean {
    return (
      Number.isFinite(value) &&
      (this.kind === 'linear' || (this.range[1] < 0 ? value < 0 : value > 0))
    );
  }

  /** Whether it can map any of some values, given the least and the greatest. */
  holdsAny(min: number, max: number): boolean {
    return this.holds(max) || this.holds(min);
  }

  pixel(value: number): number {
    return clamp(this.distant(value), -FAR, FAR);
  }

  /** As `pixel`, but not clamped, since clamping one end of a line would change its slope. */
  distant(value: number): number {
    const fraction = this.fraction(value);
    return clamp((this.flipped ? 1 - fraction : fraction) * this.length, -1e300, 1e300);
  }

  /** The pixels of many values, several times faster. `target` may be `values` itself. */
  pixels(values: Float64Array, target: Float64Array): Float64Array {
    const [low, high] = this.range;
    const start = this.flipped ? this.length : 0;
    const gain = (this.flipped ? -this.length : this.length) / (high / 2 - low / 2);
    const linear = this.kind === 'linear';
    for (let i = 0; i < values.length; i++) {
      target[i] = linear ? start + (values[i] / 2 - low / 2) * gain : this.distant(values[i]);
    }
    return target.subarray(0, values.length);
  }

  fractionAt(pixel: number): number {
    return this.flipped ? 1 - pixel / this.length : pixel / this.length;
  }

  value(pixel: number): number {
    return valueAt(this.range, this.kind, this.fractionAt(pixel));
  }
}
