import type { Figure } from '../../core/figure/document';
import { pictureSize } from '../../core/render/items/picture';

/** Keeps the embedded images of a figure decoded, so that one paint shows them all. */
export class ImageCache {
  private images = new Map<string, HTMLImageElement>();

  /** An image that the browser cannot decode is left blank. */
  async load(figure: Figure): Promise<void> {
    const images = [...new Set(imagesIn(figure))].map(
      src => [src, this.images.get(src) ?? Object.assign(new Image(), { src })] as const
    );
    this.images = new Map(images);
    await Promise.allSettled(images.map(([, image]) => image.decode()));
  }

  readonly decoded = (href: string): HTMLImageElement | undefined => {
    const image = this.images.get(href);
    return image?.complete && image.naturalWidth ? image : undefined;
  };
}

/** Those of items and of backgrounds alike. */
function imagesIn(value: unknown): string[] {
  if (typeof value === 'string') {
    return value.startsWith('data:') && pictureSize(value) ? [value] : [];
  }
  return value && typeof value === 'object' ? Object.values(value).flatMap(imagesIn) : [];
}
