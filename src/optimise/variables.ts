import * as portable from '../base/portable-math.js';
import type { Component, Design, Value } from '../design/design.js';
import { statedFigures } from '../design/design.js';
import { deviceOf } from '../design/devices-of.js';
import { type Device, figureAt, mapFigures, type PartModel, type Range, type Windings } from '../devices/device.js';
import { Groups } from '../geometry/groups.js';
import { rectArea } from '../geometry/shapes.js';
import type { PartValue, PlacedPart } from '../layout/layout.js';
import { drawnModel } from './surrogate.js';

export interface VariableOptions {
  /**
   * No value moves by more than this factor from the drawn one, except that a coil may shrink by its square: wiring can
   * outweigh a small coil, and then a large change of the coil is a small change of the circuit.
   */
  trustRatio: number;
  /** What a part's cell can draw. A number bounds every figure. */
  limits?: (partName: string) => Range<PartValue> | undefined;
  /** The ratio of two figures that a part can be drawn with. By default its device's usual one. */
  ratioLimits?: (partName: string) => Range | undefined;
  /** How far a part's L11 − L22 can move from the drawn one, in H. By default ±10 % of its L. */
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
  /** The logarithm of each value over the designer's. */
  drift(x: number[]): number[];
  /** Roughly, the parts' footprints over the drawn ones. */
  areaRatio(x: number[]): number;
  /** For each part with a limit on a ratio, the logarithm of how far that would be out of reach. */
  ratioExcess(x: number[]): number[];
  /** `x` with those ratios brought within reach. */
  withinRatios(x: number[]): number[];
}

const DEFAULT_SKEW = 0.1;
const COIL_DISTURBANCE = { grown: 2, shrunk: 0.6 };

/** One number of one part. */
interface Slot {
  part: PlacedPart;
  device: Device;
  /** Its place among the device's figures. */
  figure: number;
  /** Absent when the part's dimensions define it. */
  value?: Value;
  /** Which unknown moves it, and its value when that is zero. */
  tuned?: { index: number; start: number };
}

interface Ratio extends Range {
  of: Slot;
  to: Slot;
}

export function tuningVariables(
  design: Design,
  parts: PlacedPart[],
  options: VariableOptions,
  withSkew: boolean,
): Variables {
  const components = new Map(design.components.map((component) => [component.name, component]));
  const slots = new Map(
    parts.map((part) => [part, slotsOf(part, deviceOf(design, part.cell), components.get(part.name))]),
  );
  const unknowns: (Range & { parts: PlacedPart[]; sizesCoil?: boolean; nominal?: number })[] = [];
  for (const group of tiedGroups([...slots.values()].flat(), design.symmetry)) {
    if (group.some(({ value }) => !value || value.locked)) continue;
    const start = portable.exp(group.reduce((sum, slot) => sum + portable.log(drawnNumber(slot)), 0) / group.length);
    for (const slot of group) slot.tuned = { index: unknowns.length, start };
    const sizesCoil = group.some(
      ({ device, figure }) => device.placement.strayField && figure === device.tuning.area.figure,
    );
    unknowns.push({
      ...logRange(group, start, options),
      sizesCoil,
      nominal: portable.log((group[0].value as Value).nominal / start),
      parts: [...new Set(group.map((slot) => slot.part))],
    });
  }
  const skewIndices = new Map<PlacedPart, number>();
  for (const [part, own] of withSkew ? slots : []) {
    if (!own[0].device.tuning.skewRangeH || own.some(({ value }) => !value)) continue;
    skewIndices.set(part, unknowns.length);
    unknowns.push({ ...skewRange(own[0], options), parts: [part] });
  }
  const sizes = [...slots].map(([{ cell }, own]) => ({
    slot: own[own[0].device.tuning.area.figure],
    areaNm2: rectArea(cell.bounds),
    power: own[0].device.tuning.area.power,
  }));
  const drawnAreaNm2 = sizes.reduce((sum, { areaNm2 }) => sum + areaNm2, 0);
  const lower = unknowns.map((unknown) => unknown.min);
  const upper = unknowns.map((unknown) => unknown.max);
  const ratios = [...slots].flatMap(([{ name }, own]): Ratio[] => {
    const { ratio } = own[0].device.tuning;
    return ratio ? [{ of: own[ratio.of], to: own[ratio.to], ...(options.ratioLimits?.(name) ?? ratio.usual) }] : [];
  });
  const excessOf = (x: number[], { of, to, min, max }: Ratio): number => {
    const drawn = drawnNumber(of) / drawnNumber(to);
    const ratio = numberAt(x, of) / numberAt(x, to);
    return portable.log(ratio / clamp(ratio, Math.min(min, drawn), Math.max(max, drawn)));
  };
  return {
    lower,
    upper,
    partsOf: unknowns.map((unknown) => unknown.parts),
    parts: [...new Set(unknowns.flatMap((unknown) => unknown.parts))],
    modelAt(x, part) {
      const own = slots.get(part) as Slot[];
      const skewIndex = skewIndices.get(part);
      return {
        value: mapFigures(part.cell.achieved, (_, figure) => numberAt(x, own[figure])),
        q: drawnModel(part).q,
        skewH: skewIndex === undefined ? 0 : x[skewIndex] * selfInductanceH(own[0]),
      };
    },
    targetAt: (x, part) =>
      mapFigures(part.cell.achieved, (_, figure) => targetNumber(x, (slots.get(part) as Slot[])[figure])),
    disturbance: (x) =>
      x.map((move, index) => move * (unknowns[index].sizesCoil ? COIL_DISTURBANCE[move > 0 ? 'grown' : 'shrunk'] : 1)),
    drift: (x) => unknowns.map(({ nominal }, index) => (nominal === undefined ? 0 : x[index] - nominal)),
    areaRatio: (x) =>
      sizes.reduce(
        (sum, { slot, areaNm2, power }) => sum + areaNm2 * (slot.tuned ? portable.exp(power * x[slot.tuned.index]) : 1),
        0,
      ) / drawnAreaNm2,
    ratioExcess: (x) => ratios.map((ratio) => excessOf(x, ratio)),
    withinRatios(x) {
      const moved = [...x];
      for (const ratio of ratios) {
        for (const [{ tuned }, sign] of [
          [ratio.of, -1],
          [ratio.to, 1],
        ] as const) {
          if (!tuned) continue;
          const wanted = moved[tuned.index] + sign * excessOf(moved, ratio);
          moved[tuned.index] = clamp(wanted, lower[tuned.index], upper[tuned.index]);
        }
      }
      return moved;
    },
  };
}

function slotsOf(part: PlacedPart, device: Device, component: Component | undefined): Slot[] {
  const stated = component && !device.tuning.isFixedBy(component.dimensions) ? statedFigures(component) : undefined;
  return device.figures.map(({ name }, figure) => ({ part, device, figure, value: stated?.get(name) }));
}

/** Slots that stay equal: those that share a named value, and those of mirrored parts. */
function tiedGroups(slots: Slot[], symmetry: Design['symmetry']): Slot[][] {
  const mirrored = (a: Slot, b: Slot): boolean =>
    a.figure === b.figure &&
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
  let [min, max] = [start / portable.pow(trustRatio, group[0].device.tuning.mayShrinkFast ? 2 : 1), start * trustRatio];
  const narrow = (low = 0, high = Infinity): void => {
    [min, max] = [clamp(min, low, high), clamp(max, low, high)];
  };
  for (const { part, figure } of group) {
    const reach = limits?.(part.name);
    if (reach) narrow(Math.min(figureAt(reach.min, figure), start), Math.max(figureAt(reach.max, figure), start));
  }
  for (const { value } of group) narrow(value?.min, value?.max);
  return { min: portable.log(min / start), max: portable.log(max / start) };
}

function skewRange(slot: Slot, { trustRatio, skewLimits }: VariableOptions): Range {
  const selfH = selfInductanceH(slot);
  const { min, max } = skewLimits?.(slot.part.name) ?? { min: -DEFAULT_SKEW * selfH, max: DEFAULT_SKEW * selfH };
  const trusted = portable.log(trustRatio);
  return { min: clamp(min / selfH, -trusted, 0), max: clamp(max / selfH, 0, trusted) };
}

function numberAt(x: number[], slot: Slot): number {
  return slot.tuned ? slot.tuned.start * portable.exp(x[slot.tuned.index]) : drawnNumber(slot);
}

function targetNumber(x: number[], slot: Slot): number {
  const { part, figure, value, tuned } = slot;
  if (!tuned) return figureAt(part.target ?? part.cell.achieved, figure);
  // Rounding in the logarithm must not carry a value past the user's bound.
  return clamp(Number(numberAt(x, slot).toPrecision(12)), value?.min ?? 0, value?.max ?? Infinity);
}

function drawnNumber({ part, figure }: Slot): number {
  return figureAt(part.cell.achieved, figure);
}

function selfInductanceH({ part, device }: Slot): number {
  return (device.windings as Windings).inductancesH(part.cell.achieved)[0][0];
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
