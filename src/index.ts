import { commandsPlugin } from './plugins/commands';
import { debuggerPlugin } from './plugins/debugger';
import { debuggerMenuPlugin } from './plugins/debugger-menu';
import { feedPlugin } from './plugins/feed';
import { figureFilePlugin } from './plugins/figure-file';
import { manualPlugin } from './plugins/manual';
import { outputPlugin } from './plugins/output';
import { recordPlugin } from './plugins/record';
import { restorePlugin } from './plugins/restore';
import { scopesPlugin } from './plugins/scopes';
import { timelinePlugin } from './plugins/timeline';
import { variablesPlugin } from './plugins/variables';

export default [
  scopesPlugin,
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
