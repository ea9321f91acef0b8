import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICppScope, type IPlotType, type IValue } from 'jupyterlab-cppscope';

const NAME = 'cppscope-example';

function finiteNumbers({ values }: IValue): Float64Array {
  return Float64Array.from(values as ArrayLike<number | bigint>, Number).filter(Number.isFinite);
}

/** The empirical cumulative distribution: what fraction of the values is at most x. */
const ecdf: IPlotType<{ steps: boolean }> = {
  id: `${NAME}:ecdf`,
  label: 'Cumulative distribution',
  yLabel: 'fraction',
  options: { steps: { label: 'Draw as steps', default: true } },
  accepts: ({ dtype }) => !dtype.startsWith('complex'),
  draw: (value, { steps }) => {
    const sorted = finiteNumbers(value).sort();
    const n = sorted.length;
    if (!steps) {
      return [{ kind: 'points', x: sorted, y: sorted.map((_, i) => (i + 1) / n) }];
    }
    const x = new Float64Array(2 * n).map((_, i) => sorted[Math.floor(i / 2)]);
    return [{ kind: 'line', x, y: x.map((_, i) => Math.ceil(i / 2) / n) }];
  }
};

const plugin: JupyterFrontEndPlugin<void> = {
  id: `${NAME}:plugin`,
  description: 'Adds a plot type and a spec entry to CppScope, and reads a value through it.',
  autoStart: true,
  requires: [ICppScope],
  activate: ({ commands }, cppscope: ICppScope) => {
    cppscope.addPlotType(ecdf);
    cppscope.addSpec(NAME, {
      Vectors: [{ TypeName: 'stats::Samples', MemberPointer: 'first', MemberSize: 'count' }]
    });
    commands.addCommand(`${NAME}:mean`, {
      label: 'Mean of a C++ Value',
      execute: async ({ expression }) => {
        const numbers = finiteNumbers(await cppscope.read(String(expression)));
        return { mean: numbers.reduce((sum, one) => sum + one, 0) / numbers.length };
      }
    });
  }
};

export default plugin;
