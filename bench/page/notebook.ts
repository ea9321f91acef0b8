import { until } from './waiting';

/** The notebook that was opened last. */
export let panel: any;

export const app = (): any => (window as any).jupyterapp;

export function command(id: string, args: object = {}): Promise<any> {
  return app().commands.execute(id, args);
}

export async function open(path: string): Promise<void> {
  panel = await command('docmanager:open', { path });
  await panel.sessionContext.ready;
  await panel.sessionContext.session.kernel.info;
}

/** Makes a cell the active one, after replacing its source if one is given. */
export function select(index: number, source?: string): any {
  app().shell.activateById(panel.id);
  panel.content.activeCellIndex = index;
  const cell = panel.content.widgets[index];
  if (source !== undefined) {
    cell.model.sharedModel.setSource(source);
  }
  return cell;
}

/** Runs a cell to its end. */
export async function run(index: number, source?: string): Promise<void> {
  const cell = select(index, source);
  await until('the notebook to be current', () => app().shell.currentWidget === panel);
  if (!(await command('notebook:run-cell'))) {
    throw new Error(`A cell failed: ${JSON.stringify(cell.model.outputs.toJSON())}`);
  }
}
