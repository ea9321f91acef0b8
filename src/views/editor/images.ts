import type { TranslationBundle } from '@jupyterlab/translation';
import { ScopeError } from '../../core/data/errors';
import { MAX_IMAGE_LENGTH } from '../../core/render/items/picture';

const TYPES = ['image/png', 'image/jpeg', 'image/gif', 'image/webp'];
/** Base64 takes four letters for three bytes. */
const MAX_BYTES = (MAX_IMAGE_LENGTH / 4) * 3;

/** As a data URL. A file of the wrong kind or size is refused before it is read. */
export async function readImage(file: File, trans: TranslationBundle): Promise<string> {
  if (!TYPES.includes(file.type)) {
    const text = trans.__('%1 cannot be embedded. Use a PNG, JPEG, GIF or WebP file.', file.name);
    throw new ScopeError('syntax', text);
  }
  if (file.size > MAX_BYTES) {
    const limit = MAX_BYTES / 1e6;
    const text = trans.__('%1 is over the limit of %2 MB. Use a smaller image.', file.name, limit);
    throw new ScopeError('limit', text);
  }
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export function chooseImage(chosen: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    accept: TYPES.join()
  });
  input.onchange = () => input.files?.[0] && chosen(input.files[0]);
  input.click();
}

/** Files that are dropped on the node, or pasted while it has the focus. */
export function listenForFiles(
  node: HTMLElement,
  received: (file: File, dropped?: DragEvent) => void,
  signal: AbortSignal
): void {
  const take = (event: Event, data: DataTransfer | null, dropped?: DragEvent) => {
    if (data?.files.length) {
      event.preventDefault();
      event.stopPropagation();
      received(data.files[0], dropped);
    }
  };
  node.addEventListener(
    'dragover',
    event => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
    { signal }
  );
  node.addEventListener('drop', event => take(event, event.dataTransfer, event), { signal });
  // Outside a field, browsers aim a paste at the text selection, wherever the focus is.
  document.addEventListener(
    'paste',
    event => node.contains(document.activeElement) && take(event, event.clipboardData),
    { signal, capture: true }
  );
}
