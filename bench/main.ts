import { Lab } from './lab';
import type { Result, Row } from './row';

function verdict({ met }: Result): string {
  return met === undefined ? '' : met ? 'yes' : 'NO';
}

function table(results: Result[]): string {
  const lines = [
    ['Work', 'CppScope', 'Beside', 'Outcome', 'Target', 'Met'],
    ...results.map(r => [r.work, r.ours, r.beside, r.outcome, r.target, verdict(r)])
  ];
  const widths = lines[0].map((_, k) => Math.max(...lines.map(line => line[k].length)));
  const rule = widths.map(width => '-'.repeat(width));
  return [lines[0], rule, ...lines.slice(1)]
    .map(line => `| ${line.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`)
    .join('\n');
}

/** Runs the named rows, or all. Progress goes to stderr, and the table to stdout. */
export async function main(rows: Row[], names: string[]): Promise<void> {
  rows.sort((a, b) => a.order - b.order);
  const known = rows.map(row => row.name);
  const unknown = names.find(name => !known.includes(name));
  if (unknown) {
    console.error(`There is no row ${unknown}. The rows are ${known.join(', ')}.`);
    process.exitCode = 2;
    return;
  }
  const results: Result[] = [];
  const lab = await Lab.start();
  try {
    for (const row of rows.filter(({ name }) => !names.length || names.includes(name))) {
      console.error(`== ${row.name}`);
      try {
        results.push(...[await row.run(lab)].flat());
      } catch (error) {
        console.error(error, `\nThe page is in ${await lab.screenshot(row.name)}.`);
        const blank = { beside: '', outcome: '', target: '' };
        results.push({ work: row.name, ours: 'failed', ...blank, met: false });
      }
      await lab.reset();
    }
  } finally {
    console.log(`\n${table(results)}`);
    await lab.stop();
  }
  process.exitCode = results.every(result => result.met !== false) ? 0 : 1;
}
