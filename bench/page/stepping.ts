import { continueToStop } from './debugger';
import { command } from './notebook';
import { nextPaint, settle } from './waiting';

/**
 * From Continue to the frame that shows the next stop: the debugger's variables and, if `plotted`,
 * the new data of every series.
 */
export async function timeContinue(plotted: boolean): Promise<number> {
  await settle();
  const chart = () => document.querySelector('.jp-CppScope-window .jp-CppScope-chart');
  const revisions = async (): Promise<number[]> =>
    (await command('cppscope:list')).data.map((one: any) => one.revisions);
  const [label, before] = [chart()?.ariaLabel, await revisions()];
  const start = performance.now();
  await continueToStop();
  let shown = false;
  while (!shown && performance.now() - start < 60_000) {
    await nextPaint(() => (shown = !plotted || chart()!.ariaLabel !== label));
  }
  const time = performance.now() - start;
  if (!shown || (await revisions()).some((count, k) => count !== before[k] + 1)) {
    throw new Error('The plots did not follow the stop.');
  }
  return time;
}
