import { seededRandom } from '../../src/base/random.js';
import { dielectric, metal, via } from './stacks.js';

/** Three metals named as in `copperOnSilicon`, on anything from doped silicon to glass. */
export function randomStack(seed) {
  const random = seededRandom(seed);
  const between = (least, most) => Math.round(1000 * least * (most / least) ** random()) / 1000;
  const steps = [
    [0.2, 10],
    [0.3, 5],
    [0.03, 1],
    [0.1, 2],
    [0.5, 20],
    [1, 25],
  ].map((range) => between(...range));
  const z = steps.map(
    (_, index) => Math.round(1000 * steps.slice(0, index + 1).reduce((sum, step) => sum + step)) / 1000,
  );
  const [conductivity, spaceUm] = [between(1e7, 6e7), between(1, 10)];
  return {
    layers: [
      metal('M1', z[0], steps[1], conductivity, spaceUm),
      via('VIA1', 'M1', 'M2', z[1], steps[2], between(0.001, 2)),
      metal('M2', z[2], steps[3], conductivity, spaceUm),
      via('VIA2', 'M2', 'M3', z[3], steps[4], between(0.001, 2)),
      metal('M3', z[4], steps[5], conductivity, spaceUm),
    ],
    dielectrics: [
      dielectric(-between(50, 750), 0, between(3.8, 12.9), { ohmCm: between(1, 1e7), lossTangent: 0.001 }),
      dielectric(0, z[2], between(3, 25), { lossTangent: between(0.001, 0.02) }),
      dielectric(z[2], z[4] + between(0.1, 30), between(2, 4), { lossTangent: between(0.001, 0.02) }),
    ],
  };
}
