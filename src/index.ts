import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { apiPlugin } from './plugins/api';
import { commandsPlugin } from './plugins/commands';
import { debuggerPlugin } from './plugins/debugger';
import { debuggerMenuPlugin } from './plugins/debugger/menu';
import { feedPlugin } from './plugins/feed';
import { manualPlugin } from './plugins/manual';
import { outputPlugin } from './plugins/outputs';
import { figureFilePlugin } from './plugins/outputs/figure-file';
import { restorePlugin } from './plugins/persistence';
import { recordPlugin } from './plugins/recording';
import { scopesPlugin } from './plugins/scope';
import { timelinePlugin } from './plugins/timeline';
import { variablesPlugin } from './plugins/variables';

export * from './plugins/api-tokens';

const plugins: JupyterFrontEndPlugin<unknown>[] = [
  scopesPlugin,
  apiPlugin,
  commandsPlugin,
  debuggerPlugin,
  debuggerMenuPlugin,
  feedPlugin,
  figureFilePlugin,
  manualPlugin,
  outputPlugin,
  recordPlugin,
  restorePlugin,
  timelinePlugin,
  variablesPlugin
];

export default plugins;
