type Source = HTMLCanvasElement | HTMLImageElement;

/** Ours and Plotly's WebGL, Matplotlib's image, and Plotly's SVG. */
const PICTURES = [
  '.jp-CppScope-chart canvas',
  'canvas.gl-canvas-context',
  '.jp-RenderedImage img',
  'svg.main-svg:has(.js-line, .hm image)'
].join();

/** The element that holds a plot's pixels, if it is on screen and has any yet. */
export function pictureIn(root: Element): Element | undefined {
  return [...root.querySelectorAll(PICTURES)].find(element => {
    const { width, top } = element.getBoundingClientRect();
    const isLoading = element instanceof HTMLImageElement && !element.complete;
    return width > 0 && top < innerHeight && !isLoading;
  });
}

function pixelsOf(source: Source): ImageData {
  const { width, height } = source;
  const context = new OffscreenCanvas(width, height).getContext('2d', {
    willReadFrequently: true
  })!;
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.drawImage(source, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/** The pixels as they are at the call, whatever is drawn while the promise is pending. */
export async function capture(picture: Element): Promise<ImageData> {
  if (!(picture instanceof SVGElement)) {
    return pixelsOf(picture as Source);
  }
  const text = new XMLSerializer().serializeToString(picture);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  return pixelsOf(image);
}
