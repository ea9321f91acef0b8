import type { TranslationBundle } from '@jupyterlab/translation';
import type { SessionId } from '../core/session/components/component';

export function sessionName(id: SessionId, trans: TranslationBundle): string {
  return { data: trans.__('Data'), curve: trans.__('Curve'), surface: trans.__('Surface') }[id];
}
