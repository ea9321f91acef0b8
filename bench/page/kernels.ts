import { app } from './notebook';

export async function execute(kernel: any, code: string): Promise<void> {
  const { content } = await kernel.requestExecute({ code }).done;
  if (content.status !== 'ok') {
    throw new Error(`${code} failed: ${content.evalue}`);
  }
}

/** A kernel with no notebook. It has started once it has run a cell, which declares `n`. */
export async function startKernel(name: string): Promise<any> {
  const kernel = await app().serviceManager.kernels.startNew({ name });
  await kernel.info;
  await execute(kernel, 'int n = 0;');
  return kernel;
}
