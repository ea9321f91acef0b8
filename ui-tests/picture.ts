import type { Locator, Page } from '@playwright/test';

/** What was really drawn, on a canvas or in an SVG. */
export interface Picture {
  width: number;
  height: number;
  /** Each with the point that it is aligned to. */
  texts: { text: string; x: number; y: number }[];
  /** The pixels on a white ground, as base64 of RGBA. */
  pixels: string;
}

/** From now on, each canvas lists the texts drawn on it since it was last cleared. */
export function recordTexts(page: Pick<Page, 'evaluate'>): Promise<void> {
  return page.evaluate(() => {
    const prototype = CanvasRenderingContext2D.prototype;
    const { fillText, clearRect } = prototype;
    prototype.clearRect = function (...box) {
      (this.canvas as any).texts = [];
      clearRect.apply(this, box);
    };
    prototype.fillText = function (text, left, top) {
      const { x, y } = this.getTransform().transformPoint({ x: left, y: top });
      ((this.canvas as any).texts ??= []).push({ text, x, y });
      fillText.call(this, text, left, top);
    };
  });
}

/** That of the chart's canvas or, if one is given, of an SVG. */
export function pictureOf(chart: Locator, svg?: string): Promise<Picture> {
  return chart.evaluate(async (node, svg) => {
    let source: HTMLCanvasElement | HTMLImageElement = node.querySelector('canvas')!;
    let { texts } = source as any;
    if (svg) {
      source = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
      await source.decode();
      const root = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
      const origin = document.body.appendChild(root).getBoundingClientRect();
      texts = [...root.querySelectorAll('text')].map(text => {
        const [left, baseline, size] = ['x', 'y', 'font-size'].map(key => +text.getAttribute(key)!);
        const middle = new DOMPoint(left, baseline - 0.35 * size);
        const { x, y } = middle.matrixTransform(text.getScreenCTM()!);
        return { text: text.textContent, x: x - origin.x, y: y - origin.y };
      });
      root.remove();
    }
    const { width, height } = source;
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.fillStyle = 'white';
    context.fillRect(0, 0, width, height);
    context.drawImage(source, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const rows = Array.from({ length: height }, (_, y) =>
      String.fromCharCode(...data.subarray(4 * width * y, 4 * width * (y + 1)))
    );
    const pixels = btoa(rows.join(''));
    return { width, height, texts, pixels };
  }, svg);
}

/** In pixels. The two painters round differently. */
const NEAR = 2;

/** The texts of the first picture that the second does not have in the same place. */
export function strayTexts(a: Picture, b: Picture): Picture['texts'] {
  return a.texts.filter(
    ({ text, x, y }) =>
      !b.texts.some(one => one.text === text && Math.hypot(one.x - x, one.y - y) <= NEAR)
  );
}

/** Of the first picture's coloured pixels, how many there are and how many the second lacks. */
export function strayInk(a: Picture, b: Picture): { all: number; stray: number } {
  const [first, second] = [a, b].map(({ pixels }) => Buffer.from(pixels, 'base64'));
  const steps = [-2, -1, 0, 1, 2];
  const around = steps.flatMap(dy => steps.map(dx => 4 * (dy * a.width + dx)));
  const count = { all: 0, stray: 0 };
  for (let i = 0; i < first.length; i += 4) {
    const rgb = [first[i], first[i + 1], first[i + 2]];
    if (Math.max(...rgb) - Math.min(...rgb) > 120) {
      const isLike = (step: number) => rgb.every((n, k) => Math.abs(second[i + step + k] - n) < 90);
      count.all++;
      count.stray += around.some(isLike) ? 0 : 1;
    }
  }
  return count;
}
