import type { ISessionContext } from '@jupyterlab/apputils';

/** Whether the context's kernel runs behind the bridge. No other kernel may get our requests. */
export function isBridged({ session, specsManager }: ISessionContext): boolean {
  const spec = specsManager.specs?.kernelspecs[session?.kernel?.name ?? ''];
  return spec?.argv.includes('jupyterlab_cppscope.bridge') ?? false;
}

/** Why CppScope cannot work here; undefined when it can. */
export function obstacle(context: ISessionContext): string | undefined {
  const kernel = context.session?.kernel;
  if (!kernel && context.kernelDisplayStatus === 'initializing') {
    return 'The kernel is not connected yet. Wait a moment.';
  }
  if (!kernel || kernel.isDisposed || kernel.status === 'dead') {
    return 'No kernel is running. Start a C++ kernel and run the cells again.';
  }
  if (isBridged(context)) {
    return undefined;
  }
  const language = context.specsManager.specs?.kernelspecs[kernel.name]?.language ?? '';
  return /^(c\+\+|cpp)/i.test(language)
    ? `The kernel ${context.kernelDisplayName} runs without CppScope's bridge. Enable the server ` +
        'extension jupyterlab_cppscope, check that wrapping is on, and restart the server.'
    : `CppScope plots C++ variables, and ${context.kernelDisplayName} is not a C++ kernel.`;
}
