import { mistake } from '../data/spelling';
import type { DraftPlot } from '../formats/figure-file/document';
import { parseExpression } from '../inspect/memory/expression';

/** A plot, and whether its expression stands on the magic's line, which lets it run C++. */
export type Binding = DraftPlot & { typed?: boolean };

const KEYED = /^([\p{L}\p{N}_.-]+)=(?!=)/u;

/**
 * Gives a file's plots the expressions of the magic's words. `KEY=EXPRESSION` names a plot by id,
 * name, data or number. Other words go to the remaining values in order, and then add plots.
 */
export function bind(path: string, plots: readonly DraftPlot[], words: string[]): Binding[] {
  const values = [...new Set(plots.map(({ data }) => data))];
  const keys = [
    ...(['id', 'data', 'name'] as const).flatMap(key =>
      plots.flatMap(plot => (plot[key] ? { key: plot[key], data: plot.data } : []))
    ),
    ...values.map((data, i) => ({ key: `${i + 1}`, data }))
  ];
  const given = new Map<string, string>();
  const unkeyed = words.filter(word => {
    const named = keys.find(
      ({ key }) => word.startsWith(`${key}=`) && word[key.length + 1] !== '='
    );
    if (named) {
      if (given.has(named.data)) {
        throw mistake(`The plot ${named.key} is given two expressions. Keep one.`);
      }
      given.set(named.data, word.slice(named.key.length + 1));
    } else if (KEYED.test(word)) {
      const known = plots.map(({ id, data }) => id ?? data).join(', ') || 'none';
      throw mistake(`${path} has no plot ${KEYED.exec(word)![1]}. It has ${known}.`);
    }
    return !named;
  });
  for (const data of values.filter(value => !given.has(value)).slice(0, unkeyed.length)) {
    given.set(data, unkeyed.shift()!);
  }
  const bound = plots.map((plot, index): Binding => {
    const word = given.get(plot.data);
    if (word === undefined) {
      return { ...plot, data: pathOf(plot.data, `${path}: plots[${index}].data`, values) };
    }
    const data = parseExpression(word).text;
    const first = plots.find(other => other.data === plot.data) === plot;
    // The id stays, since tracers and axes refer to it. A name that was only the expression goes.
    const id = plot.id ?? (first ? plot.data : undefined);
    const name = (plot.name ?? plot.data) === plot.data ? data : plot.name;
    return { ...plot, ...(id !== undefined && { id }), name, data, typed: true };
  });
  const all = [
    ...bound,
    ...unkeyed.map(word => ({ data: parseExpression(word).text, typed: true }))
  ];
  if (!all.length) {
    throw mistake(
      `${path} has no plots. Add some to it, or name values, as in %plot u --figure ${path}.`
    );
  }
  return all;
}

/** A file may come from anyone, so its own expressions may only be read, and never run. */
function pathOf(data: string, place: string, values: readonly string[]): string {
  let expression;
  try {
    expression = parseExpression(data);
  } catch (error) {
    throw mistake(`${place}: ${(error as Error).message}`);
  }
  if (expression.kind === 'cpp') {
    throw mistake(
      `${place} is ${data.slice(0, 200)}, which would run C++. A figure file may only name variables, members and slices. To run it, write it on the %plot line: "${values.indexOf(data) + 1}=EXPRESSION".`
    );
  }
  return expression.text;
}
