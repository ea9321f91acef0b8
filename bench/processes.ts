import { execFileSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';

/** Ends a process that leads a group of its own, together with that group. */
export async function end(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.signalCode === null) {
    process.kill(-child.pid!, 'SIGTERM');
    const timer = setTimeout(() => process.kill(-child.pid!, 'SIGKILL'), 15_000);
    await once(child, 'exit');
    clearTimeout(timer);
  }
}

/** The child of a process whose command line has this word. */
export function childOf(parent: number, word: string): number {
  const list = execFileSync('ps', ['-ww', '-o', 'pid=,args=', '--ppid', String(parent)]).toString();
  const line = list.split('\n').find(one => one.includes(word));
  if (!line) {
    throw new Error(`Process ${parent} has no child ${word}.`);
  }
  return parseInt(line);
}

/** Lowers a process's peak to what is resident now. */
export function forgetPeak(pid: number): void {
  writeFileSync(`/proc/${pid}/clear_refs`, '5');
}

/** The most memory that a process has had resident, in bytes. */
export function peakMemory(pid: number): number {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]);
}
