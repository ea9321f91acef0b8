import type { TranslationBundle } from '@jupyterlab/translation';
import type { Origin } from '../../core/snapshot';

/** As in "Cell [3], line 7, stop 2". */
export function labelOf(origin: Origin, trans: TranslationBundle): string {
  const { cell, line, stop, hit, call, final } = origin;
  const words = [
    line !== undefined && trans.__('line %1', line),
    stop !== undefined && hit === undefined && trans.__('stop %1', stop),
    hit !== undefined && trans.__('hit %1', hit),
    call !== undefined && trans.__('call %1', call),
    final && trans.__('final')
  ].filter(Boolean);
  if (!words.length) {
    return cell ? trans.__('After cell [%1]', cell) : trans.__('Between cells');
  }
  return [cell ? trans.__('Cell [%1]', cell) : trans.__('Running'), ...words].join(', ');
}
