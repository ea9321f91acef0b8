import { heatmap, series, type Data } from '../data';
import { againstPeers, timePeers } from '../peers';
import { timeIdle, timePaused } from '../plotting';
import type { Row } from '../row';

const CASES: [string, string, Data, typeof timeIdle, number][] = [
  ['1k', 'series of 1K, idle', series(1e3), timeIdle, 0.5],
  ['1k-paused', 'series of 1K, paused', series(1e3), timePaused, 0.5],
  ['1m', 'series of 1M, idle', series(1e6), timeIdle, 0.33],
  ['1m-paused', 'series of 1M, paused', series(1e6), timePaused, 0.33],
  ['10m', 'series of 10M', series(1e7), timeIdle, 0.25],
  ['heatmap', 'heatmap 2000x2000', heatmap(2000), timeIdle, 0.33]
];

export const rows: Row[] = CASES.map(([name, work, data, time, most], index) => ({
  name,
  order: 10 + index,
  run: async lab => {
    const peers = await timePeers(lab, data);
    return againstPeers(work, await time(lab, data), peers, most);
  }
}));
