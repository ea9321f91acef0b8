/** Decimal arithmetic for ticks, so that no label shows a binary rounding error. */

/** `mantissa` times ten to the `exponent`, kept apart so that multiples are exact decimals. */
export interface Step {
  mantissa: number;
  exponent: number;
}

/** The least of 1, 2 and 5 times a power of ten that is at least `size`. */
export function niceStep(size: number): Step {
  const [digits, exponent] = size.toExponential(6).split('e').map(Number);
  const mantissa = [1, 2, 5].find(candidate => candidate >= digits);
  return mantissa ? { mantissa, exponent } : { mantissa: 1, exponent: exponent + 1 };
}

export function multiple({ mantissa, exponent }: Step, count: number): number {
  return Number(`${count * mantissa}e${exponent}`);
}

/** Keeps the first 15 significant digits, since any later ones are binary rounding error. */
export function stepOf(value: number): Step {
  const [digits, exponent] = value.toExponential(14).split('e');
  const [whole, fraction] = digits.replace(/0*$/, '').split('.');
  return { mantissa: Number(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** The exponent of the first digit. */
export function orderOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}

/** Multiplies by a power of ten, and rounds to the nearest whole number. */
export function shift(digits: bigint, places: number): bigint {
  const power = 10n ** BigInt(Math.abs(places));
  return places >= 0 ? digits * power : (digits + (digits < 0n ? -power : power) / 2n) / power;
}

/** The value in units of ten to the `exponent`, rounded to a whole number. */
export function unitsOf(value: number, exponent: number): bigint {
  const step = stepOf(value);
  return shift(BigInt(step.mantissa), step.exponent - exponent);
}

export function valueOf(units: bigint, exponent: number): number {
  return Number(`${units}e${exponent}`);
}

export function plainText(units: bigint, exponent: number): string {
  if (exponent >= 0) {
    return String(shift(units, exponent));
  }
  const digits = String(units < 0n ? -units : units).padStart(1 - exponent, '0');
  return `${units < 0n ? '-' : ''}${digits.slice(0, exponent)}.${digits.slice(exponent)}`;
}

export function scientific(value: number): string {
  return value === 0 ? '0' : value.toExponential().replace('e+', 'e');
}

/** A short form of a computed number, such as a bin edge or the end of a range. */
export function formatRounded(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  return String(Number.isFinite(rounded) ? rounded : value).replace('e+', 'e');
}
