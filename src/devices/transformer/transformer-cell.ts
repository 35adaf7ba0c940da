import { InputError, UnmetError } from '../../base/errors.js';
import { formatLength } from '../../base/format.js';
import { snap, snapUp } from '../../geometry/shapes.js';
import type { Cell, CoupledValue } from '../../layout/layout.js';
import type { Pdk } from '../../pdk/pdk.js';
import { coilCell } from '../coil/winding.js';
import { storedNm } from '../dimensions.js';
import { requireAtLeast, toMicrons } from '../request.js';
import { drawRings } from '../rings/draw-rings.js';
import { type End, planRings, type RingShape, tapsFit } from '../rings/ring-plan.js';
import { solveBranches } from '../windings.js';
import { type Figures, figuresOf, type TransformerProblem } from './transformer-search.js';

const WINDING_NAMES = ['primary', 'secondary'];
const ENDS: [number, number][] = [
  [0, 1],
  [2, 3],
];
/** No sizer goes near it, and the solver would take minutes. */
const MOST_STATED_TURNS = 24;

export interface MeasuredTransformer {
  shape: RingShape;
  cell: Cell;
  figures: Figures;
}

export function coupledValue([primary, secondary, k]: Figures): CoupledValue {
  return { primary, secondary, k };
}

/** An offset is a winding's `reach`, or an inner one's `inset`. `metals` is 2 for stacked windings. */
function dimensionsOf(shape: RingShape): Cell['dimensions'] {
  const { style, inner, turns, widthNm, heightNm, traceNm, spaceNm, offsetsNm } = shape;
  const offsets = WINDING_NAMES.map((name, at) => [name + (at === inner ? 'Inset' : 'Reach'), offsetsNm[at]]);
  return {
    turns: turns[0],
    secondaryTurns: turns[1],
    ...toMicrons({ width: widthNm, height: heightNm, trace: traceNm, space: spaceNm, ...Object.fromEntries(offsets) }),
    ...(style === 'stacked' && { metals: 2 }),
  };
}

export function shapeOf(dimensions: Cell['dimensions']): RingShape {
  const inner = ([0, 1] as End[]).find((at) => `${WINDING_NAMES[at]}InsetUm` in dimensions);
  return {
    style: inner !== undefined ? 'concentric' : dimensions.metals === 2 ? 'stacked' : 'interleaved',
    inner,
    widthNm: storedNm(dimensions, 'width'),
    heightNm: storedNm(dimensions, 'height'),
    traceNm: storedNm(dimensions, 'trace'),
    spaceNm: storedNm(dimensions, 'space'),
    turns: [dimensions.turns, dimensions.secondaryTurns],
    offsetsNm: WINDING_NAMES.map((name, at) => storedNm(dimensions, name + (at === inner ? 'Inset' : 'Reach'))),
  };
}

export function checkDimensions(
  { rules, leastSpaceNm }: TransformerProblem,
  turns: readonly (number | undefined)[],
  traceNm?: number,
  spaceNm?: number,
): void {
  requireAtLeast('trace', traceNm, rules.landingNm);
  requireAtLeast('space', spaceNm, leastSpaceNm);
  for (const count of turns) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= MOST_STATED_TURNS))
      throw new InputError(`a transformer's winding has 1 to ${MOST_STATED_TURNS} whole turns, not ${count}`);
  }
}

/** Refuses a shape that was given, not found, if it cannot be drawn as it is. */
export function checkShape(problem: TransformerProblem, shape: RingShape): void {
  const { rules, form } = problem;
  checkDimensions(problem, shape.turns.map(Number), shape.traceNm, shape.spaceNm);
  if (shape.offsetsNm.some((offsetNm) => offsetNm < 0)) throw new InputError('a reach or an inset cannot be negative');
  const plan = planRings(rules, form, shape);
  if (!tapsFit(shape, plan))
    throw new UnmetError('stacked windings have room for two taps only if their turns are both odd or both even');
  if (Math.max(...plan.shortfallNm) < 0.5) return;
  const [widthNm, heightNm] = [shape.widthNm, shape.heightNm].map((lengthNm, axis) =>
    snapUp(lengthNm + plan.shortfallNm[axis], rules.stepNm),
  );
  throw new UnmetError(
    `${shape.turns.join(' and ')} turns of ${formatLength(shape.traceNm)} leave no inner opening at this size: ` +
      `the smallest that works is ${widthNm / 1000} × ${formatLength(heightNm)}`,
  );
}

function onGrid({ rules, form }: TransformerProblem, shape: RingShape): RingShape {
  const near = (lengthNm: number): number => snap(lengthNm, rules.stepNm) + 0;
  const snapped = {
    ...shape,
    widthNm: near(shape.widthNm),
    heightNm: near(shape.heightNm),
    traceNm: near(shape.traceNm),
    spaceNm: near(shape.spaceNm),
    offsetsNm: shape.offsetsNm.map(near),
  };
  const [widerNm, higherNm] = planRings(rules, form, snapped).shortfallNm.map((shortNm) =>
    snapUp(Math.max(shortNm, 0), rules.stepNm),
  );
  return { ...snapped, widthNm: snapped.widthNm + widerNm, heightNm: snapped.heightNm + higherNm };
}

/** On grid, with the figures that it is said to have. */
export function drawTransformer(pdk: Pdk, problem: TransformerProblem, unsnapped: RingShape, figures: Figures): Cell {
  const shape = onGrid(problem, unsnapped);
  const drawing = drawRings(pdk, problem.rules, problem.form, shape);
  return coilCell(pdk, drawing, {
    type: 'transformer',
    dimensions: dimensionsOf(shape),
    achieved: coupledValue(figures),
  });
}

export function measureTransformer(
  pdk: Pdk,
  problem: TransformerProblem,
  shape: RingShape,
  frequencyHz: number,
): MeasuredTransformer {
  const drawn = drawTransformer(pdk, problem, shape, []);
  const { inductanceH, resistanceOhm } = solveBranches(pdk, drawn, ENDS, frequencyHz);
  const figures = figuresOf(inductanceH);
  const seriesQ = (2 * Math.PI * frequencyHz * figures[0]) / resistanceOhm[0][0];
  return { shape: shapeOf(drawn.dimensions), figures, cell: { ...drawn, achieved: coupledValue(figures), seriesQ } };
}
