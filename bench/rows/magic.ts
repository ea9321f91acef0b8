import { marker, series } from '../data';
import { againstPeers, timePeers } from '../peers';
import { declare } from '../plotting';
import { warmMedian, type Row } from '../row';

export const rows: Row[] = [
  {
    name: 'magic',
    order: 20,
    run: async lab => {
      const data = series(1e6);
      const peers = await timePeers(lab, data);
      await declare(lab, data, '%plot v');
      const time = await warmMedian(async round => {
        await lab.run(1, `fill(v, ${round});`);
        return lab.page((page, marker) => page.timeCell(0, marker), marker(data, round));
      });
      return againstPeers('`%plot` of 1M', time, peers, 1);
    }
  }
];
