import { InputError, IpdError, UnmetError } from '../base/errors.js';
import { drawCell, type Sketch, sketchCell } from '../cells/draw-cell.js';
import type { CellRequest } from '../cells/request.js';
import { type Component, centreFrequencyHz, type Design } from '../design/design.js';
import type { Cell, PartValue } from '../layout/layout.js';
import type { Pdk } from '../pdk/pdk.js';
import type { Style } from './style.js';

/** What a part is to be sized for. A part that its dimensions define has no value. */
export interface Target {
  value?: PartValue;
  skewH?: number;
}

export type Targets = ReadonlyMap<string, Target>;

export interface CellSource {
  sketch(part: Component): Sketch[];
  draw(part: Component, exit?: number, like?: Cell): Cell;
}

export function cellSource(design: Design, pdk: Pdk, targets: Targets, style?: Style): CellSource {
  const requestOf = (part: Component): CellRequest => ({
    type: part.type,
    ...targets.get(part.name),
    frequencyHz: centreFrequencyHz(design),
    dimensions: sharedDimensions(design, part),
    areaPricePerMm2: style?.areaPricePerMm2,
  });
  return {
    sketch: (part) => naming(part, () => sketchCell(pdk, requestOf(part), part.cell)),
    draw: (part, exit, like) => naming(part, () => drawCell(pdk, { ...requestOf(part), exit, like }, part.cell)),
  };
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
