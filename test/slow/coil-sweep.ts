// Seeded octagons, symmetric coils and transformers: clean by our checks and KLayout's, and read back by LVS.
import { writeGds } from '../../src/gds/write.js';
import { checkGds } from '../../src/verify/check.js';
import { describeCoil, libraryOf, misreadDimensions, seededCoils } from '../support/coil-shapes.js';
import { ipd3 } from '../support/fixtures.js';
import { hasKlayout, klayoutVerdicts } from '../support/klayout.js';

const pdk = ipd3();
const cells = seededCoils(pdk, 300, 2);
const verdicts = hasKlayout ? klayoutVerdicts(cells.map((cell) => ({ gds: writeGds(libraryOf(cell, pdk)), pdk }))) : [];
const failures = cells.flatMap((cell, index) => {
  const faults = [
    ...checkGds(libraryOf(cell, pdk), pdk).violations.map(({ message }) => message),
    ...misreadDimensions(cell, pdk),
    ...(verdicts[index]?.rules ?? []).map((rule) => `KLayout: ${rule}`),
  ];
  return faults.length > 0 ? [`${describeCoil(cell)}: ${faults.slice(0, 3).join('; ')}`] : [];
});
for (const failure of failures) console.log(failure);
console.log(
  `${cells.length - failures.length} of ${cells.length} are sound${hasKlayout ? '' : '; KLayout was skipped'}.`,
);
if (failures.length > 0) process.exitCode = 1;
