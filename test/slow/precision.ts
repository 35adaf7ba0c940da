// Whole dies in single precision against the same in double, on substrates from insulating to conducting.
import { extract } from '../../src/em/extract.js';
import { scatteringDistance } from '../../src/em/solve/reduced-model.js';
import { drawnDie } from '../em/drawn-die.js';

const FREQUENCIES_HZ = [1e4, 1e6, 1e8, 1e9, 2.4e9, 6e9, 1e10];
const SWEEP_HZ = [...FREQUENCIES_HZ, ...Array.from({ length: 50 }, (_, index) => 2e8 * (index + 0.5))];
const MOST_DIFFERENCE = 1e-3;

for (const name of ['diplexer', 'transformer-balun']) {
  const { pdk, conductors, ports } = drawnDie(name, 'draft');
  for (const conductivitySPerM of [0, 0.03, 10]) {
    const dielectrics = pdk.dielectrics.map((layer, index) => ({
      ...layer,
      ...(index === 0 && { conductivitySPerM }),
      ...(conductivitySPerM === 0 && { lossTangent: 0 }),
    }));
    const [single, double] = ['single', 'double'].map((precision) =>
      extract({ ...pdk, dielectrics }, conductors, ports, { precision }),
    );
    const exact = FREQUENCIES_HZ.map(double.impedanceAt);
    const [direct, swept] = [FREQUENCIES_HZ.map(single.impedanceAt), single.sweep(SWEEP_HZ)].map((impedances) =>
      Math.max(...exact.map((impedance, index) => scatteringDistance(impedance, impedances[index]))),
    );
    console.log(
      `${name} on ${conductivitySPerM} S/m: S differs by ${direct.toExponential(1)}, and by ${swept.toExponential(1)} in a sweep`,
    );
    if (!(Math.max(direct, swept) < MOST_DIFFERENCE)) process.exitCode = 1;
  }
}
