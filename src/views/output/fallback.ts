import type { IRenderMime } from '@jupyterlab/rendermime-interfaces';

/** A notebook file may hold a text as a list of lines. */
function textOf(value: unknown): string {
  return [value]
    .flat()
    .filter(line => typeof line === 'string')
    .join('');
}

/** Not a blob, which would have this page's origin if it were opened in a tab of its own. */
export function svgAddress(svg: string): string {
  // A lone surrogate cannot be encoded.
  return `data:image/svg+xml,${encodeURIComponent(svg.replace(/\p{Cs}/gu, '\ufffd'))}`;
}

/** A message, and the output's SVG as an image, in which no script runs and nothing is fetched. */
export function fallback(message: string, data: IRenderMime.IMimeModel['data']): HTMLElement[] {
  const notice = document.createElement('div');
  notice.className = 'jp-CppScope-statusLine jp-mod-problem';
  notice.textContent = message;
  const plain = document.createElement('pre');
  plain.textContent = textOf(data['text/plain']);
  const svg = textOf(data['image/svg+xml']);
  if (!svg) {
    return [notice, plain];
  }
  const image = new Image();
  image.alt = plain.textContent;
  image.onerror = () => image.replaceWith(plain);
  image.src = svgAddress(svg);
  return [notice, image];
}
