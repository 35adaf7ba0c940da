import { InputError, IpdError, UnmetError, unlessUnmet } from '../base/errors.js';
import { standInValue } from '../circuit/nodal.js';
import { type Component, centreFrequencyHz, type Design, nominalValue } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import { mapFigures, type Reshape, type Sketch } from '../devices/device.js';
import type { Registry } from '../devices/registry.js';
import type { CellRequest } from '../devices/request.js';
import type { Targets } from '../floorplan/context.js';
import { SEARCH } from '../floorplan/search-config.js';
import { type Sensitivities, sensitivitiesOf } from '../floorplan/sensitivities.js';
import type { Style } from '../floorplan/style.js';
import { rectArea } from '../geometry/shapes.js';
import type { Cell, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';

/** The ratio between the rungs to which sketches may round their values. */
const RUNG = 1.2;

const LOSS_SHARES = [0.125, 0.25, 0.5, 1, 2];
/** Of a coil's area, as 1/Q for a mm². */
const PRICES = [4, 0.5, 0.25, 0.125, 0.06, 0.03, 0.015];

export interface CellSource {
  /** With `rounded`, a small edit of a value mostly gives the same sketch, and so the same placement. */
  sketch(part: Component, rounded: boolean): Sketch[];
  draw(part: Component, exit?: number, like?: Cell, resizeOnly?: boolean): Cell;
  reshapes(part: Component, cell: Cell): Reshape[];
}

export function cellSource(design: Design, pdk: Pdk, targets: Targets, style?: Style): CellSource {
  const devices = devicesOf(design);
  const requestAt = (part: Component, areaPricePerMm2?: number): CellRequest => ({
    type: part.type,
    ...(part.options && { options: part.options }),
    value: targets.get(part.name)?.value,
    skewH: targets.get(part.name)?.skewH,
    frequencyHz: centreFrequencyHz(design),
    dimensions: sharedDimensions(design, part),
    areaPricePerMm2,
  });
  const priceOf = (part: Component, { areaPricePerMm2 }: Style): number => {
    const { areaNm2 } = targets.get(part.name) ?? {};
    if (areaNm2 === undefined) return areaPricePerMm2 / lossShare(design, part);
    const missOf = (price: number): number => {
      const { cell } = devices
        .sketch(pdk, requestAt(part, price))
        .reduce((a, b) => (b.extraCost < a.extraCost ? b : a));
      return Math.abs(rectArea(cell.bounds) - areaNm2);
    };
    return naming(part, () => PRICES.reduce((a, b) => (missOf(b) < missOf(a) ? b : a)));
  };
  const requestOf = (part: Component): CellRequest =>
    requestAt(part, style && deviceOf(design, part).placement.strayField ? priceOf(part, style) : undefined);
  return {
    sketch: (part, rounded) => {
      const request = requestOf(part);
      return naming(part, () =>
        rounded ? roundedSketches(devices, pdk, part, request) : devices.sketch(pdk, request, part.cell),
      );
    },
    draw: (part, exit, like, resizeOnly) => {
      const request = { ...requestOf(part), exit, like, resizeOnly };
      return naming(part, () => devices.size(pdk, request, part.cell));
    },
    reshapes(part, cell) {
      const isFree = part.cell === undefined && targets.get(part.name)?.value !== undefined;
      return (isFree && deviceOf(design, part).reshapes?.(pdk, requestAt(part), cell)) || [];
    },
  };
}

const sensitivitiesOfRounded = new WeakMap<Design, Sensitivities>();

/** Those of the stated values. `rounded` ones mostly stay the same when a value is edited a little. */
export function statedSensitivities(design: Design, rounded: boolean): Sensitivities {
  const known = rounded ? sensitivitiesOfRounded.get(design) : undefined;
  if (known) return known;
  const values = design.components.map((part) => nominalValue(part) ?? standInValue(design, part));
  const found = sensitivitiesOf(design, rounded ? values.map(toRung) : values, SEARCH.weights);
  if (rounded) sensitivitiesOfRounded.set(design, found);
  return found;
}

/** How much the goals gain from a coil's Q against a usual coil's, as a power of two. Coils that are tied share it. */
function lossShare(design: Design, part: Component): number {
  const { losses } = statedSensitivities(design, true);
  const pair = design.symmetry.find((names) => names.includes(part.name)) ?? [part.name];
  const isTied = ({ name, value }: Component): boolean =>
    pair.includes(name) || (value?.sharedAs !== undefined && value.sharedAs === part.value?.sharedAs);
  const shares = losses.filter((_, index) => isTied(design.components[index]));
  const share = shares.reduce((sum, each) => sum + each, 0) / shares.length;
  return LOSS_SHARES.find((rung) => share < rung * Math.SQRT2) ?? LOSS_SHARES[LOSS_SHARES.length - 1];
}

function roundedSketches(devices: Registry, pdk: Pdk, part: Component, request: CellRequest): Sketch[] {
  const free = part.cell === undefined && Object.keys(request.dimensions).every((key) => key === 'legs');
  const { value } = request;
  // The rung may lie out of reach where the value itself does not.
  const rounded =
    free && value !== undefined
      ? unlessUnmet(() => devices.sketch(pdk, { ...request, value: toRung(value), skewH: undefined }))
      : undefined;
  return rounded ?? devices.sketch(pdk, request, part.cell);
}

function toRung(value: PartValue): PartValue {
  const round = (figure: number): number => {
    let rung = 1e-15;
    while (rung * Math.sqrt(RUNG) < figure) rung *= RUNG;
    return rung;
  };
  return mapFigures(value, round);
}

/** What is fixed on one of a mirrored pair holds for both. */
function sharedDimensions({ symmetry, components }: Design, part: Component): Component['dimensions'] {
  const pair = symmetry.find((names) => names.includes(part.name)) ?? [];
  const [first, second] = pair.map((name) => components.find((other) => other.name === name)?.dimensions);
  return { ...first, ...second, ...part.dimensions };
}

function naming<Result>({ name, source }: Component, draw: () => Result): Result {
  try {
    return draw();
  } catch (error) {
    if (!(error instanceof IpdError)) throw error;
    throw new (error instanceof InputError ? InputError : UnmetError)(`${name}: ${error.reason}`, source);
  }
}
