import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** Ends a process that leads a group of its own, together with that group. */
export async function end(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.signalCode === null) {
    process.kill(-child.pid!, 'SIGTERM');
    const timer = setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), 15_000);
    await once(child, 'exit');
    clearTimeout(timer);
  }
}
