import { darkTheme, lightTheme, type Theme } from '../../core/draw/theme';

/** The colours and font of JupyterLab's present theme. */
export function readTheme(node: HTMLElement): Theme {
  const style = getComputedStyle(node.isConnected ? node : document.body);
  const base = document.body.dataset.jpThemeLight === 'false' ? darkTheme : lightTheme;
  const read = (name: string) => style.getPropertyValue(name).trim().replace(/\s+/g, ' ');
  return {
    ...base,
    text: read('--jp-ui-font-color0') || base.text,
    mutedText: read('--jp-ui-font-color2') || base.mutedText,
    axis: read('--jp-border-color1') || base.axis,
    gridLine: read('--jp-border-color3') || base.gridLine,
    background: read('--jp-layout-color0') || base.background,
    fontFamily: read('--jp-ui-font-family') || base.fontFamily
  };
}

/** Calls back when the theme may have changed, until the signal aborts. */
export function watchTheme(changed: () => void, signal: AbortSignal): void {
  const observer = new MutationObserver(changed);
  observer.observe(document.body, {
    attributeFilter: ['data-jp-theme-name', 'data-jp-theme-light']
  });
  // The user's overrides of theme variables go here.
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  signal.addEventListener('abort', () => observer.disconnect());
  // A theme's style sheet can arrive after its name was set.
  const loaded = (event: Event) => event.target instanceof HTMLLinkElement && changed();
  document.addEventListener('load', loaded, { capture: true, signal });
}
