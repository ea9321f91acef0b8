import { heatmap, marker, series, type Data } from './data';
import type { Lab } from './lab';
import { NEVER, PATIENCE_MS } from './page/paint';
import { ms, warmMedian, type Result } from './row';

/** A peer that takes longer is timed once, and not five times. */
const SLOW_MS = 5000;

const IMPORTS = `import numpy as np
import matplotlib.pyplot as plt
import plotly.graph_objects as go`;

const PEERS: Record<string, (data: Data) => string> = {
  Matplotlib: ({ kind }) => `plt.${kind === 'series' ? 'plot' : 'imshow'}(v);`,
  Plotly: ({ kind }) =>
    `go.Figure(go.${kind === 'series' ? 'Scatter(y=v, mode="lines")' : 'Heatmap(z=v)'})`
};

export interface PeerTimes {
  fastest: number;
  text: string;
}

async function timePeer(lab: Lab, data: Data, plot: string): Promise<[number, string]> {
  await lab.open([plot, IMPORTS], 'python3');
  await lab.run(1);
  const time = async (round: number, { python } = data): Promise<number> => {
    await lab.run(1, python(round));
    return lab.page((page, marker) => page.timeCell(0, marker), marker(data, round));
  };
  // Loads the library on both sides, even if the real data is then plotted only once.
  await time(7, data.kind === 'series' ? series(1000) : heatmap(200));
  const first = await time(0).catch(error => {
    if (!error.message.includes(NEVER)) {
      throw error;
    }
    return Infinity;
  });
  if (first === Infinity) {
    return [first, `none in ${PATIENCE_MS / 1000} s`];
  }
  if (first > SLOW_MS) {
    return [first, `${ms(first)} (once)`];
  }
  const median = await warmMedian(async round => (round ? time(round) : first));
  return [median, ms(median)];
}

const measured = new Map<string, PeerTimes>();

/** Times each peer on this data, once in a run. It leaves JupyterLab with nothing open. */
export async function timePeers(lab: Lab, data: Data): Promise<PeerTimes> {
  if (!measured.has(data.cpp)) {
    const times: [number, string][] = [];
    for (const [name, plot] of Object.entries(PEERS)) {
      const [time, text] = await timePeer(lab, data, plot(data));
      times.push([time, `${name} ${text}`]);
      await lab.reset();
    }
    measured.set(data.cpp, {
      fastest: Math.min(...times.map(([time]) => time)),
      text: times.map(([, text]) => text).join(', ')
    });
  }
  return measured.get(data.cpp)!;
}

export function againstPeers(work: string, time: number, peers: PeerTimes, most: number): Result {
  const ratio = time / peers.fastest;
  return {
    work,
    ours: ms(time),
    beside: peers.text,
    outcome: `${ratio.toFixed(2)}x`,
    target: `${most}x`,
    met: peers.fastest < Infinity && ratio <= most
  };
}
