import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { viewerHtml } from '../../../src/apps/node/viewer-html.js';
import { layoutToLibrary } from '../../../src/gds/from-layout.js';
import { writeGds } from '../../../src/gds/write.js';
import { smallDie, smallReport } from '../../report/small-die.js';
import { ipd3 } from '../../support/fixtures.js';
import { scratchFolder } from '../../support/outside.js';

export const MARKUP_NAME = '<img src=x onerror=alert(1)>';
export const FILES = { svg: '<svg>µ</svg>', touchstone: '! </script><!--\n' };

/** A series resistor between two 50 Ω ports, whose resistance in Ω is `ohmPerGhz` times the frequency in GHz. */
export function seriesResistor(ohmPerGhz) {
  const frequenciesHz = Array.from({ length: 21 }, (_, index) => (10 + index) * 1e8);
  const s = frequenciesHz.map((frequencyHz) => {
    const reflection = 1 - 100 / (100 + (ohmPerGhz * frequencyHz) / 1e9);
    return {
      size: 2,
      re: Float64Array.of(reflection, 1 - reflection, 1 - reflection, reflection),
      im: new Float64Array(4),
    };
  });
  return { portNames: ['P1', 'P2'], impedanceOhm: 50, frequenciesHz, s };
}

/** The shared page of the small die, written to a file. */
export function smallPage(reportChanges = {}, { portName = 'P1', networks: given = undefined } = {}) {
  const pdk = ipd3();
  const layout = smallDie(pdk, { names: ['L1', 'Lcom', MARKUP_NAME] });
  layout.ports[0].name = portName;
  const { components } = smallReport();
  const report = smallReport({
    name: '</title><b>',
    components: [...components, { ...components[0], name: MARKUP_NAME }],
    ...reportChanges,
  });
  const gds = writeGds(layoutToLibrary(layout, pdk));
  const networks =
    report.stage === 'draft' ? undefined : (given ?? { layout: seriesResistor(50), schematic: seriesResistor(5) });
  const path = join(scratchFolder(), 'small.html');
  writeFileSync(path, viewerHtml({ layout, report, gds, networks }, pdk, networks ? FILES : { svg: FILES.svg }));
  return { url: pathToFileURL(path).href, gds };
}
