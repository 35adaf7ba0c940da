import * as portable from '../base/portable-math.js';
import type { PartModel } from '../circuit/admittance.js';
import type { Component, Design, Value } from '../design/design.js';
import { Groups } from '../geometry/groups.js';
import { rectArea } from '../geometry/shapes.js';
import { type EvenOdd, isCoil, type PartValue, type PlacedPart } from '../layout/layout.js';
import { drawnModel } from './surrogate.js';

export interface Range<Bound = number> {
  min: Bound;
  max: Bound;
}

export interface VariableOptions {
  /**
   * No value moves by more than this factor from the drawn one, except that a coil may shrink by its square: wiring can
   * outweigh a small coil, and then a large change of the coil is a small change of the circuit.
   */
  trustRatio: number;
  /** What a part's cell can draw. For a common inductor, one range for both modes or a range for each. */
  limits?: (partName: string) => Range<PartValue> | undefined;
  /** Odd over even inductance that a common inductor can be drawn with. */
  oddEvenRatio?: (partName: string) => Range;
  /** How far a common inductor's L11 − L22 can move from the drawn one, in H. By default ±10 % of its L. */
  skewLimits?: (partName: string) => Range | undefined;
}

/** The unknowns of tuning. Each is the logarithm of a value over the drawn one, or a skew as a fraction of L. */
export interface Variables {
  lower: number[];
  upper: number[];
  /** The parts that each unknown changes. */
  partsOf: PlacedPart[][];
  /** Every part that some unknown changes. */
  parts: PlacedPart[];
  modelAt(x: number[], part: PlacedPart): PartModel;
  /** The value to size a part for. Whatever tuning may not move keeps the target that it had. */
  targetAt(x: number[], part: PlacedPart): PartValue;
  /** How much each move disturbs the floorplan. A coil that grows does so most. */
  disturbance(x: number[]): number[];
  /** For each value, the logarithm of how far it would be from the designer's, past a factor that wiring commonly explains. */
  drift(x: number[]): number[];
  /** Roughly, the parts' footprints over the drawn ones. */
  areaRatio(x: number[]): number;
  /** For each common inductor, the logarithm of how far its odd/even ratio would be out of reach. */
  ratioExcess(x: number[]): number[];
  /** `x` with those ratios brought within reach. */
  withinRatios(x: number[]): number[];
}

const DEFAULT_ODD_EVEN_RATIO: Range = { min: 0.14, max: 0.6 };
const DEFAULT_SKEW = 0.1;
/** A footprint grows as this power of the value, or of a common inductor's odd mode. */
const AREA_POWERS = { inductor: 0.6, 'common-inductor': 1, capacitor: 1, resistor: 0 };
const FREE_DRIFT = 0.5;
const COIL_DISTURBANCE = { grown: 2, shrunk: 0.6 };

type Field = 'value' | keyof EvenOdd;

/** One number of one part. */
interface Slot {
  part: PlacedPart;
  field: Field;
  /** Absent when the part's dimensions define it. */
  value?: Value;
  /** Which unknown moves it, and its value when that is zero. */
  tuned?: { index: number; start: number };
}

export function tuningVariables(
  design: Design,
  parts: PlacedPart[],
  options: VariableOptions,
  withSkew: boolean,
): Variables {
  const components = new Map(design.components.map((component) => [component.name, component]));
  const slots = new Map(parts.map((part) => [part, slotsOf(part, components.get(part.name))]));
  const unknowns: (Range & { parts: PlacedPart[]; sizesCoil?: boolean; nominal?: number })[] = [];
  for (const group of tiedGroups([...slots.values()].flat(), design.symmetry)) {
    if (group.some(({ value }) => !value || value.locked)) continue;
    const start = portable.exp(group.reduce((sum, slot) => sum + portable.log(drawnNumber(slot)), 0) / group.length);
    for (const slot of group) slot.tuned = { index: unknowns.length, start };
    // A common inductor's size follows its odd mode; the even mode mostly sets its spacing.
    const sizesCoil = group.some(({ part, field }) => isCoil(part.cell.type) && field !== 'even');
    unknowns.push({
      ...logRange(group, start, options),
      sizesCoil,
      nominal: portable.log((group[0].value as Value).nominal / start),
      parts: [...new Set(group.map((slot) => slot.part))],
    });
  }
  const commons = [...slots].filter(([part]) => part.cell.type === 'common-inductor');
  const skewIndices = new Map<PlacedPart, number>();
  for (const [part, [even, odd]] of withSkew ? commons : []) {
    if (!even.value || !odd.value) continue;
    skewIndices.set(part, unknowns.length);
    unknowns.push({ ...skewRange(part, options), parts: [part] });
  }
  const sizes = [...slots].map(([{ cell }, own]) => ({
    slot: own[own.length - 1],
    areaNm2: rectArea(cell.bounds),
    power: AREA_POWERS[cell.type],
  }));
  const drawnAreaNm2 = sizes.reduce((sum, { areaNm2 }) => sum + areaNm2, 0);
  const lower = unknowns.map((unknown) => unknown.min);
  const upper = unknowns.map((unknown) => unknown.max);
  const ratioRanges = new Map(
    commons.map(([part]) => [part, options.oddEvenRatio?.(part.name) ?? DEFAULT_ODD_EVEN_RATIO]),
  );
  const excessOf = (x: number[], [even, odd]: Slot[]): number => {
    const { min, max } = ratioRanges.get(even.part) as Range;
    const drawn = drawnNumber(odd) / drawnNumber(even);
    const ratio = numberAt(x, odd) / numberAt(x, even);
    return portable.log(ratio / clamp(ratio, Math.min(min, drawn), Math.max(max, drawn)));
  };
  return {
    lower,
    upper,
    partsOf: unknowns.map((unknown) => unknown.parts),
    parts: [...new Set(unknowns.flatMap((unknown) => unknown.parts))],
    modelAt(x, part) {
      const [first, second] = slots.get(part) ?? [];
      if (!second) return { value: numberAt(x, first), q: drawnModel(part).q };
      const skewIndex = skewIndices.get(part);
      const skewH = skewIndex === undefined ? 0 : x[skewIndex] * selfInductanceH(part);
      return { value: { even: numberAt(x, first), odd: numberAt(x, second) }, q: drawnModel(part).q, skewH };
    },
    targetAt(x, part) {
      const [first, second] = (slots.get(part) ?? []).map((slot) => targetNumber(x, slot));
      return second === undefined ? first : { even: first, odd: second };
    },
    disturbance: (x) =>
      x.map((move, index) => move * (unknowns[index].sizesCoil ? COIL_DISTURBANCE[move > 0 ? 'grown' : 'shrunk'] : 1)),
    drift: (x) =>
      unknowns.map(({ nominal }, index) =>
        nominal === undefined ? 0 : Math.max(0, Math.abs(x[index] - nominal) - FREE_DRIFT),
      ),
    areaRatio: (x) =>
      sizes.reduce(
        (sum, { slot, areaNm2, power }) => sum + areaNm2 * (slot.tuned ? portable.exp(power * x[slot.tuned.index]) : 1),
        0,
      ) / drawnAreaNm2,
    ratioExcess: (x) => commons.map(([, modes]) => excessOf(x, modes)),
    withinRatios(x) {
      const moved = [...x];
      for (const [, modes] of commons) {
        for (const { field, tuned } of modes.toReversed()) {
          if (!tuned) continue;
          const wanted = moved[tuned.index] + (field === 'odd' ? -1 : 1) * excessOf(moved, modes);
          moved[tuned.index] = clamp(wanted, lower[tuned.index], upper[tuned.index]);
        }
      }
      return moved;
    },
  };
}

function slotsOf(part: PlacedPart, component: Component | undefined): Slot[] {
  const fields: Field[] = part.cell.type === 'common-inductor' ? ['even', 'odd'] : ['value'];
  return fields.map((field) => ({
    part,
    field,
    value: component && !isFullyFixed(component) ? component[field] : undefined,
  }));
}

function isFullyFixed({ type, dimensions }: Component): boolean {
  const { widthNm, heightNm, aspect, traceNm, spaceNm, turns, legs } = dimensions;
  const given = (...figures: (number | undefined)[]): number => figures.filter((figure) => figure !== undefined).length;
  if (type === 'resistor') return given(heightNm, traceNm, legs) === 3;
  return given(widthNm, heightNm, aspect) >= 2 && (type === 'capacitor' || given(traceNm, spaceNm, turns) === 3);
}

/** Slots that stay equal: those that share a named value, and those of mirrored parts. */
function tiedGroups(slots: Slot[], symmetry: Design['symmetry']): Slot[][] {
  const mirrored = (a: Slot, b: Slot): boolean =>
    a.field === b.field &&
    a.part.cell.type === b.part.cell.type &&
    a.value?.nominal === b.value?.nominal &&
    symmetry.some((pair) => pair.includes(a.part.name) && pair.includes(b.part.name));
  const shared = (a: Slot, b: Slot): boolean =>
    a.value?.sharedAs !== undefined && a.value.sharedAs === b.value?.sharedAs;
  const groups = new Groups<Slot>();
  for (const a of slots) for (const b of slots) if (shared(a, b) || mirrored(a, b)) groups.join(a, b);
  return groups.partition(slots);
}

/** The user's bounds win over the trust region and the cells' reach, should they not overlap. */
function logRange(group: Slot[], start: number, { trustRatio, limits }: VariableOptions): Range {
  let [min, max] = [
    start / portable.pow(trustRatio, group[0].part.cell.type === 'inductor' ? 2 : 1),
    start * trustRatio,
  ];
  const narrow = (low = 0, high = Infinity): void => {
    [min, max] = [clamp(min, low, high), clamp(max, low, high)];
  };
  for (const { part, field } of group) {
    const reach = limits?.(part.name);
    if (reach) narrow(Math.min(pick(reach.min, field), start), Math.max(pick(reach.max, field), start));
  }
  for (const { value } of group) narrow(value?.min, value?.max);
  return { min: portable.log(min / start), max: portable.log(max / start) };
}

function skewRange(part: PlacedPart, { trustRatio, skewLimits }: VariableOptions): Range {
  const selfH = selfInductanceH(part);
  const { min, max } = skewLimits?.(part.name) ?? { min: -DEFAULT_SKEW * selfH, max: DEFAULT_SKEW * selfH };
  const trusted = portable.log(trustRatio);
  return { min: clamp(min / selfH, -trusted, 0), max: clamp(max / selfH, 0, trusted) };
}

function numberAt(x: number[], slot: Slot): number {
  return slot.tuned ? slot.tuned.start * portable.exp(x[slot.tuned.index]) : drawnNumber(slot);
}

function targetNumber(x: number[], slot: Slot): number {
  const { part, field, value, tuned } = slot;
  if (!tuned) return pick(part.target ?? part.cell.achieved, field);
  // Rounding in the logarithm must not carry a value past the user's bound.
  return clamp(Number(numberAt(x, slot).toPrecision(12)), value?.min ?? 0, value?.max ?? Infinity);
}

function drawnNumber({ part, field }: Slot): number {
  return pick(part.cell.achieved, field);
}

function selfInductanceH({ cell }: PlacedPart): number {
  return (pick(cell.achieved, 'even') + pick(cell.achieved, 'odd')) / 2;
}

function pick(value: PartValue, field: Field): number {
  return typeof value === 'number' ? value : value[field === 'odd' ? 'odd' : 'even'];
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
