import { LabIcon } from '@jupyterlab/ui-components';

/** A line icon on a 16-pixel grid, in the theme's icon colour. */
export function icon(name: string, path: string): LabIcon {
  const svgstr =
    '<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 16 16">' +
    '<path class="jp-icon3" fill="none" stroke="#616161" stroke-width="1.4" ' +
    `style="fill:none" stroke-linecap="round" stroke-linejoin="round" d="${path}"/></svg>`;
  return new LabIcon({ name: `cppscope:${name}`, svgstr });
}

export const plotIcon = icon('plot', 'M2 2v12h12M4.5 10.5C7 1 8.5 3 9.5 7s2.5 3 4-2');
export const manualIcon = icon(
  'manual',
  'M8 4C6.5 2.8 4 2.8 2 3v9.5c2-.2 4.5-.2 6 1 1.5-1.2 4-1.2 6-1V3c-2-.2-4.5-.2-6 1v9.5'
);
export const settingsIcon = icon('settings', 'M2 4h12M2 8h12M2 12h12M5 2.5v3M11 6.5v3M7 10.5v3');
export const clearIcon = icon(
  'clear',
  'M2.5 4h11M6 4V2.5h4V4M4 4l.7 9.5h6.6L12 4M6.7 6.5V11M9.3 6.5V11'
);
export const resetIcon = icon('reset', 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10');
export const zoom3dIcon = icon(
  'zoom-3d',
  'M8 1.8l5.5 3v6.4L8 14.2l-5.5-3V4.8zM2.5 4.8L8 7.8l5.5-3M8 7.8v6.4'
);
export const variablesIcon = icon(
  'variables',
  'M1.5 3.5H4M1.5 8H4M1.5 12.5H4M6.5 4.5l2.5-2 2.5 2 3-2M6.5 8.7C9 6 11 10 14.5 7.3M6.5 13.5l3-.5 2-2 3 2.5'
);
export const insertIcon = icon('insert', 'M2 8.5h12v5H2zM8 1.8v4.4M5.8 4h4.4');
export const axesIcon = icon(
  'axes',
  'M3.5 2v11h9V2M3.5 5h-2M3.5 9h-2M12.5 4h2M12.5 7h2M12.5 10h2M8 13v2'
);
