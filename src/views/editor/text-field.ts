import type { TranslationBundle } from '@jupyterlab/translation';
import { clamp } from '../../core/data/range';
import type { Point } from '../../core/render/scene/items';
import { element } from '../chart/overlay';

export interface TextRequest {
  /** The middle of the field. */
  at: Point;
  text: string;
  size?: number;
  /** Not called after Escape. */
  done(text: string): void;
}

/** A field over the chart. Enter or leaving it keeps the text, and Shift+Enter starts a line. */
export function editText(host: HTMLElement, trans: TranslationBundle, request: TextRequest): void {
  const field = element('textarea', 'textField', host);
  const ended = new AbortController();
  const { signal } = ended;
  const fit = () => {
    const lines = field.value.split('\n');
    field.rows = lines.length;
    field.cols = Math.max(8, ...lines.map(line => line.length + 1));
    const { offsetWidth: width, offsetHeight: height } = field;
    field.style.left = `${clamp(request.at.x - width / 2, 0, host.clientWidth - width)}px`;
    field.style.top = `${Math.max(0, request.at.y - height / 2)}px`;
  };
  const end = (keep: boolean) => {
    ended.abort();
    field.remove();
    if (keep) {
      request.done(field.value);
    }
  };
  const key = (event: KeyboardEvent) => {
    event.stopPropagation();
    if (
      !event.isComposing &&
      (event.key === 'Escape' || (event.key === 'Enter' && !event.shiftKey))
    ) {
      event.preventDefault();
      end(event.key === 'Enter');
      host.focus();
    }
  };
  Object.assign(field, { value: request.text, wrap: 'off', ariaLabel: trans.__('Text') });
  // Ctrl+Z is the field's own while it is open.
  field.dataset.lmSuppressShortcuts = 'true';
  field.style.fontSize = `${request.size ?? 12}px`;
  field.addEventListener('input', fit, { signal });
  field.addEventListener('keydown', key, { signal });
  field.addEventListener('blur', () => end(true), { signal });
  fit();
  field.focus();
  field.select();
}
