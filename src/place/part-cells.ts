import { InputError, IpdError, UnmetError, unlessUnmet } from '../base/errors.js';
import { type Component, centreFrequencyHz, type Design, GROUND_NET } from '../design/design.js';
import { deviceOf, devicesOf } from '../design/devices-of.js';
import { figureAt, mapFigures, type Sketch } from '../devices/device.js';
import type { Registry } from '../devices/registry.js';
import type { CellRequest } from '../devices/request.js';
import type { Targets } from '../floorplan/context.js';
import type { Style } from '../floorplan/style.js';
import { findMirror } from '../floorplan/symmetry.js';
import { rectArea } from '../geometry/shapes.js';
import type { Cell, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import { balancingPlateNm } from './balancing-plate.js';

/** The ratio between the rungs to which sketches may round their values. */
const RUNG = 1.2;

export interface CellSource {
  /** With `rounded`, a small edit of a value mostly gives the same sketch, and so the same placement. */
  sketch(part: Component, rounded: boolean): Sketch[];
  draw(part: Component, exit?: number, like?: Cell, resizeOnly?: boolean): Cell;
}

export function cellSource(design: Design, pdk: Pdk, targets: Targets, style?: Style): CellSource {
  const mirror = findMirror(design);
  const devices = devicesOf(design);
  const plainRequest = (part: Component): CellRequest => ({
    type: part.type,
    ...(part.options && { options: part.options }),
    ...targets.get(part.name),
    frequencyHz: centreFrequencyHz(design),
    dimensions: sharedDimensions(design, part),
    areaPricePerMm2: style && style.areaPricePerMm2 * priceFactor(design, part, targets.get(part.name)?.value),
  });
  const sideNm = (part: Component): number => {
    const [{ cell }] = naming(part, () => roundedSketches(devices, pdk, part, plainRequest(part))).toSorted(
      (a, b) => a.extraCost - b.extraCost,
    );
    return Math.sqrt(rectArea(cell.bounds));
  };

  const requestOf = (part: Component): CellRequest => ({
    ...plainRequest(part),
    bottomPlateNm: style?.hasBalancingPlates ? balancingPlateNm(design, mirror, part, sideNm) : undefined,
  });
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
  };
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

/** A series coil of little reactance loses little whatever its Q, so its area counts for more. */
function priceFactor(design: Design, part: Component, value?: PartValue): number {
  const { strayField } = deviceOf(design, part).placement;
  if (!strayField || value === undefined || part.nets.includes(GROUND_NET)) return 1;
  const reactanceOhm = 2 * Math.PI * centreFrequencyHz(design) * figureAt(value, 0);
  return Math.min(8, Math.max(1, Math.round(design.impedanceOhm / 2 / reactanceOhm)));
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
