// Sweeps the middle capacitor of the low-pass filter, and prints what each drawn die does to S11 and S21.
// Run: node examples/scripts/sweep.mjs
import { fileURLToPath } from 'node:url';
import { build, loadDesign, parameterAt } from 'ipd-layout';

const path = fileURLToPath(new URL('../low-pass.yaml', import.meta.url));
const decibels = ({ re, im }) => (20 * Math.log10(Math.hypot(re, im))).toFixed(2);

console.log('C3,die (mm2),S11 at 2.4 GHz (dB),S21 at 4.8 GHz (dB)');
for (const C3 of ['1.9pF', '2.1pF', '2.3pF']) {
  const { design, pdk } = loadDesign(path, { values: { C3 } });
  const { report, networks } = build(design, pdk, { stage: 'extracted' });
  if (report.status !== 'ok') throw new Error(`The die with C3 = ${C3} fails its checks`);
  const s11 = parameterAt(networks.layout, 0, 0, 2.4e9);
  const s21 = parameterAt(networks.layout, 1, 0, 4.8e9);
  console.log([C3, report.die.areaMm2.toFixed(3), decibels(s11), decibels(s21)].join(','));
}
