import { describe, expect, it } from 'vitest';
import { layerProperties } from '../../src/export/klayout-lyp.js';
import { layerColours } from '../../src/pdk/colours.js';
import { markerDatabase } from '../../src/verify/lyrdb.js';
import { ipd3 } from '../support/fixtures.js';
import { hasKlayout, runKlayout } from '../support/klayout.js';
import { scratchFile } from '../support/outside.js';

describe('files for KLayout', () => {
  it.skipIf(!hasKlayout)('come back from KLayout with their layers, boxes and texts', () => {
    const pdk = ipd3();
    const awkward = `<b> & 'µ' "\\n"`;
    const verdict = {
      violations: [{ rule: 'space', layer: 'M.3', atUm: [2, 5], boxUm: [1.5, -4, 2.5, 6], message: awkward }],
      lvs: {
        match: false,
        mismatches: [
          { kind: 'open', message: 'cut', nets: [], atUm: [10, 20.1] },
          { kind: 'missing-part', message: 'gone', nets: [] },
        ],
      },
    };
    const files = {
      lyp: scratchFile('a.lyp', layerProperties(pdk)),
      lyrdb: scratchFile('a.lyrdb', markerDatabase(verdict, 'top')),
    };
    const { layers, topCell, items } = JSON.parse(runKlayout('side-files.rb', files));
    expect(topCell).toBe('top');
    expect(items).toEqual([
      ['M.3 space', '(1.5,-4;2.5,6)', awkward],
      ['LVS open', '(9,19.1;11,21.1)', 'cut'],
      ['LVS missing-part', 'gone'],
    ]);
    for (const { name, gds } of pdk.layers) {
      expect(layers).toContainEqual([
        `${name} ${gds.layer}/${gds.datatype}`,
        gds.layer,
        gds.datatype,
        layerColours(pdk).get(name),
      ]);
    }
    expect(layers).toContainEqual(['M3.pin 5/25', 5, 25, layerColours(pdk).get('M3')]);
  });
});
