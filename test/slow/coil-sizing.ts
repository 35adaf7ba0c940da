// Sizes seeded octagons, symmetric coils and transformers over their ranges. A k may be refused only above the range given.
import { UnmetError } from '../../src/base/errors.js';
import { seededRandom } from '../../src/base/random.js';
import { DEVICES } from '../../src/devices/registry.js';
import { valueNumbers } from '../../src/gds/annotations.js';
import { checkGds } from '../../src/verify/check.js';
import { describeCoil, libraryOf } from '../support/coil-shapes.js';
import { ipd3 } from '../support/fixtures.js';

const TOLERANCE = 0.02;
const pdk = ipd3();
const random = seededRandom(5);
const between = (least, most) => Number((least * (most / least) ** random()).toPrecision(3));
const maybe = (key, value = true) => (random() < 0.5 ? { [key]: value } : {});

const FORMS = [{ shape: 'octagon' }, { symmetric: true }, { shape: 'octagon', symmetric: true, tap: true }];
const coils = FORMS.flatMap((options) =>
  [0.3e-9, 25e-9, between(0.3e-9, 25e-9), between(0.3e-9, 25e-9)].map((value) => ({
    type: 'inductor',
    options,
    value,
  })),
);
const transformers = Array.from({ length: 20 }, () => {
  const primary = between(0.5e-9, 6e-9);
  return {
    type: 'transformer',
    options: { ...maybe('shape', 'octagon'), ...maybe('primaryTap'), ...maybe('secondaryTap') },
    value: { primary, secondary: between(primary / 2, 3 * primary), k: Number((0.15 + 0.6 * random()).toFixed(2)) },
  };
});

function faultOf(request) {
  try {
    const cell = DEVICES.size(pdk, { ...request, dimensions: {}, frequencyHz: 2.4e9 });
    const misses = valueNumbers(request.value).map((it, at) => Math.abs(valueNumbers(cell.achieved)[at] / it - 1));
    console.log(
      `${JSON.stringify(request.value)}: ${describeCoil(cell)}, off by ${(100 * Math.max(...misses)).toFixed(2)} %`,
    );
    return Math.max(...misses) > TOLERANCE
      ? 'it misses its value'
      : checkGds(libraryOf(cell, pdk), pdk).violations[0]?.message;
  } catch (error) {
    if (!(error instanceof UnmetError)) throw error;
    console.log(`${JSON.stringify(request.options)}: ${error.message}`);
    return request.value.k > Number(error.message.split(' ').at(-1)) ? undefined : 'it is refused within its range';
  }
}

for (const request of [...coils, ...transformers]) {
  const fault = faultOf(request);
  if (!fault) continue;
  console.log(`  FAULT: ${fault}`);
  process.exitCode = 1;
}
