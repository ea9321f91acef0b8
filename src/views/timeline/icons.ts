import { LabIcon } from '@jupyterlab/ui-components';

function icon(name: string, path: string): LabIcon {
  return new LabIcon({
    name: `cppscope:timeline-${name}`,
    svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 16 16"><path class="jp-icon3" fill="#616161" d="${path}"/></svg>`
  });
}

export const previousIcon = icon('previous', 'M3.5 4H5v8H3.5zM12 4v8L6 8z');
export const nextIcon = icon('next', 'M11 4h1.5v8H11zM4 4v8l6-4z');
export const playIcon = icon('play', 'M4 2.5v11L13.5 8z');
export const pauseIcon = icon('pause', 'M4 3h3v10H4zM9 3h3v10H9z');
