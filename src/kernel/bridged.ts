import type { ISessionContext } from '@jupyterlab/apputils';

/** Whether the context's kernel runs behind the bridge. No other kernel may get our requests. */
export function isBridged({ session, specsManager }: ISessionContext): boolean {
  const spec = specsManager.specs?.kernelspecs[session?.kernel?.name ?? ''];
  return spec?.argv.includes('jupyterlab_cppscope.bridge') ?? false;
}

/** Whether the context's kernel is known to speak another language than C++. */
function isOtherLanguage({ session, specsManager }: ISessionContext): boolean {
  const spec = specsManager.specs?.kernelspecs[session?.kernel?.name ?? ''];
  return !!spec && !/^(c\+\+|cpp|cxx|gnu\+\+)/i.test(spec.language);
}

/** Whether to offer what reads variables. Where only the bridge is missing, trying says so. */
export function mayBeCpp(owner: { sessionContext: ISessionContext } | null): boolean {
  return !!owner && !isOtherLanguage(owner.sessionContext);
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
  const name = context.kernelDisplayName;
  return isOtherLanguage(context)
    ? `CppScope plots C++ variables, and ${name} is not a C++ kernel. Choose one with Kernel > ` +
        'Change Kernel.'
    : `The kernel ${name} runs without CppScope's bridge. Run "jupyter server extension enable ` +
        'jupyterlab_cppscope", check that wrapping is on, and restart the server.';
}
