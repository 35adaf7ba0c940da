import type { PartOptions } from '../../layout/layout.js';
import { withTaps } from '../centre-tap.js';
import { SHAPE_KEY } from '../coil/devices.js';
import { detuningWarning } from '../coil/resonance.js';
import type { Device, Windings } from '../device.js';
import { fixesOutline } from '../dimensions.js';
import { readRings } from '../rings/read-rings.js';
import { RING_STYLES } from '../rings/ring-plan.js';
import { wound } from '../windings.js';
import { checkShape, coupledValue, measureTransformer, shapeOf } from './transformer-cell.js';
import { candidateOf, figuresOf, formOf, transformerProblem } from './transformer-search.js';
import { sizeTransformer, sketchTransformer, targetsOf } from './transformer-sizing.js';

/** No process goes past these. Within them the sizer refuses what it cannot draw, and tuning then steps back. */
const RANGE = { min: coupledValue([0, 0, 0]), max: coupledValue([Infinity, Infinity, 0.95]) };

const TWO_WINDINGS: Windings = {
  inductancesH(value) {
    const [primary, secondary, k] = targetsOf(value);
    const mutual = k * Math.sqrt(primary * secondary);
    return [
      [primary, mutual],
      [mutual, secondary],
    ];
  },
  valueFrom: (inductancesH) => coupledValue(figuresOf(inductancesH)),
  fromNetlist: ([a, b], coupling) => ({
    nets: [...a.nets, ...(coupling < 0 ? b.nets.toReversed() : b.nets)],
    figures: [a.inductanceH, b.inductanceH, Math.abs(coupling)],
  }),
};

const FORMS = [{}, { shape: 'octagon' }]
  .flatMap((options) => [options, { ...options, primaryTap: true }])
  .flatMap((options) => [options, { ...options, secondaryTap: true }] as PartOptions[]);
const DEVICE_OF_FORM = new Map(FORMS.map((options) => [JSON.stringify(formOf(options)), transformer(options)]));

export const TRANSFORMER = transformerFor({});

function transformerFor(options: PartOptions): Device {
  return DEVICE_OF_FORM.get(JSON.stringify(formOf(options))) as Device;
}

function transformer(options: PartOptions): Device {
  const { tapped } = formOf(options);
  const taps = tapped.filter(Boolean).map((_, at) => 4 + at);
  const requestAt = (frequencyHz: number) => ({ type: 'transformer' as const, options, frequencyHz, dimensions: {} });
  return {
    type: 'transformer',
    figures: [
      { name: 'primary', quantity: 'inductance', description: "The inductance of a transformer's primary." },
      { name: 'secondary', quantity: 'inductance', description: "The inductance of a transformer's secondary." },
      { name: 'k', quantity: 'number', below: 1, description: "A transformer's coupling coefficient." },
    ],
    terminalCount: 4 + taps.length,
    netsText: `four nets (p+, p−, s+, s−)${taps.length > 0 ? ' besides its taps' : ''}`,
    dimensions: {
      allowed: ['width', 'height', 'trace', 'space', 'turns', 'secondaryTurns', 'aspect'],
      defining: ['width', 'trace', 'turns'],
    },
    keys: {
      shape: SHAPE_KEY,
      style: { takes: RING_STYLES, description: "How a transformer's windings lie; the sizer chooses if absent." },
      primaryTap: { takes: 'net', description: "A terminal at the centre of a transformer's primary." },
      secondaryTap: { takes: 'net', description: "A terminal at the centre of a transformer's secondary." },
    },
    variant: transformerFor,
    ...wound(...withTaps(TWO_WINDINGS, tapped)),
    hasSymmetricWindings: true,
    size: sizeTransformer,
    sketch: sketchTransformer,
    draw(pdk, dimensions, frequencyHz) {
      const problem = transformerProblem(pdk, requestAt(frequencyHz));
      checkShape(problem, shapeOf(dimensions));
      return measureTransformer(pdk, problem, shapeOf(dimensions), frequencyHz).cell;
    },
    warning(pdk, name, { dimensions, achieved }, workingHz) {
      const problem = transformerProblem(pdk, requestAt(workingHz));
      return detuningWarning(name, candidateOf(problem, shapeOf(dimensions), targetsOf(achieved)).detuning, workingHz);
    },
    placement: { growth: 1.5, swap: [1, 0, 3, 2, ...taps], strayField: true },
    tuning: {
      range: () => RANGE,
      isFixedBy: (dimensions) => fixesOutline(dimensions) && dimensions.spaceNm !== undefined,
      area: { figure: 1, power: 0.8 },
    },
    readGeometry: readRings,
  };
}
