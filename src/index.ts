import { commandsPlugin } from './plugins/commands';
import { debuggerPlugin } from './plugins/debugger';
import { debuggerMenuPlugin } from './plugins/debugger-menu';
import { manualPlugin } from './plugins/manual';
import { outputPlugin } from './plugins/output';
import { restorePlugin } from './plugins/restore';
import { scopesPlugin } from './plugins/scopes';
import { variablesPlugin } from './plugins/variables';

export default [
  scopesPlugin,
  commandsPlugin,
  debuggerPlugin,
  debuggerMenuPlugin,
  manualPlugin,
  outputPlugin,
  restorePlugin,
  variablesPlugin
];
