/** An IndexedDB database: the keys and values of each store. */
export interface Database {
  name: string;
  version: number;
  stores: Record<string, [key: any, value: any][]>;
}

/** Decodes `database.json`. It also runs in a browser, so it refers to nothing outside itself. */
export function decodeDatabase(text: string): Database {
  const decode = (value: any): any => {
    if (Array.isArray(value)) {
      return value.map(decode);
    }
    if (typeof value !== 'object' || value === null) {
      return value;
    }
    if (value.$array) {
      const parse = value.$array.startsWith('Big') ? BigInt : Number;
      const runs: [string, number][] = value.runs;
      const items = runs.flatMap(([item, count]) => Array(count).fill(parse(item)));
      return (globalThis as any)[value.$array].from(items);
    }
    if (value.$map) {
      return new Map(decode(value.$map));
    }
    if (value.$number) {
      return Number(value.$number);
    }
    return value.$undefined
      ? undefined
      : Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, decode(inner)]));
  };
  return decode(JSON.parse(text));
}
