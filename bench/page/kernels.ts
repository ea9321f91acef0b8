import { app } from './notebook';

/** A kernel with no notebook. It has started once it has run a cell. */
export async function startKernel(name: string): Promise<any> {
  const kernel = await app().serviceManager.kernels.startNew({ name });
  await kernel.info;
  const { content } = await kernel.requestExecute({ code: 'int n = 0;' }).done;
  if (content.status !== 'ok') {
    throw new Error(`The first cell of ${name} failed: ${content.evalue}`);
  }
  return kernel;
}
