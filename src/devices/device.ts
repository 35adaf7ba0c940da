import { valueNumbers } from '../gds/annotations.js';
import type { Shape } from '../geometry/polygons.js';
import type { Point, Rect } from '../geometry/shapes.js';
import type { Placement } from '../geometry/transform.js';
import type { Conductors, Tap } from '../layout/conductors.js';
import type { Cell, PartOptions, PartType, PartValue } from '../layout/layout.js';
import type { Complex } from '../numeric/complex.js';
import type { Pdk } from '../pdk/pdk.js';
import type { DimensionKey, Dimensions } from './dimensions.js';
import type { ProcessShift } from './process-shift.js';
import type { Rating, Stress } from './ratings.js';
import type { CellGenerator, CellRequest } from './request.js';

/** All that is particular to a kind of part. The rest of the code asks a `Registry` for it, and knows no type by name. */
export interface Device {
  type: PartType;
  /** One figure named `value` makes the part's value a number. Several make it a record, in this order. */
  figures: readonly Figure[];
  terminalCount: number;
  /** Completes "it needs …". */
  netsText: string;
  /** Those that a design may fix, and those that define the part when it has no value. */
  dimensions: { allowed: readonly DimensionKey[]; defining: readonly DimensionKey[] };
  /** Further keys of its own, in a design and as flags of `ipd cell`. */
  keys?: Readonly<Record<string, OwnKey>>;
  /** For another form of a type, such as a tapped coil: the device that these options ask for, if they ask for it. */
  variant?(options: PartOptions): Device | undefined;

  /** The terminals at the two ends of each branch. Tuning puts a port across each. */
  branches: readonly (readonly [number, number])[];
  /** The admittance matrix of the branches, at ω in rad/s. */
  admittances(model: PartModel, omega: number): Complex[][];
  /** Of the SPICE element that each branch is. */
  spiceLetter: string;
  /** Present when the branches are coupled windings. */
  windings?: Windings;
  /** Each winding is its own mirror image, with its ends side by side: terminals 0 and 1, then 2 and 3. Taps come last. */
  hasSymmetricWindings?: boolean;

  /** Draws the cell for a value, or for dimensions that define it. It may search. */
  size: CellGenerator;
  /** The cell that has these `Cell.dimensions`, with no search. Saved dies rely on it: what it draws must never change. */
  draw(pdk: Pdk, dimensions: Cell['dimensions'], frequencyHz: number): Cell;
  /** Cheap ways to draw it, among which the placer chooses. With none, the placer gets the sized cell. */
  sketch?(pdk: Pdk, request: CellRequest): Sketch[];
  /** Rough cells of other shapes that have the value of `cell`. `size` makes one exact when given it as `like`. */
  reshapes?(pdk: Pdk, request: CellRequest, cell: Cell): Reshape[];
  /** What the reader should know of a cell that has not been extracted. */
  warning?(pdk: Pdk, name: string, cell: Cell, workingHz: number): string | undefined;

  /** Given all of a design's parts of this device: one that the process cannot make, whatever its size or place. */
  misfit?(pdk: Pdk, parts: readonly NamedRequest[]): Misfit | undefined;

  /** What it must withstand besides the current in its conductors, and what to do when no size of it can. */
  rating?(pdk: Pdk, cell: Cell, stress: Stress): Rating & { remedy?: string };

  placement: PlacementTraits;
  tuning: TuningTraits;
  /** What a drawn cell turns out as, for any shift of the process. */
  shiftResponse(pdk: Pdk, cell: Cell, frequencyHz: number): (shift: ProcessShift) => PartModel;

  structure: Structure;
  /** The origins and dimensions with which `size` would draw these polygons. LVS holds stated ones to them. */
  readGeometry?(drawn: DrawnView, pdk: Pdk): (Reading | undefined)[];
}

export interface NamedRequest extends CellRequest {
  name: string;
}

export interface Misfit {
  name: string;
  reason: string;
}

/** How LVS finds a part: metal in a coil's marker, plates in a capacitor's marker, or film between contacts. */
export type Structure = 'winding' | 'plates' | 'film';

export const UNIT_OF_QUANTITY = { inductance: 'H', capacitance: 'F', resistance: 'Ω', number: '' } as const;

export interface Figure {
  name: string;
  quantity: keyof typeof UNIT_OF_QUANTITY;
  /** A bound that no real part reaches. */
  below?: number;
  description?: string;
}

export interface OwnKey {
  description: string;
  /** A flag, a net, a name that the process gives meaning to, or one of some words. */
  takes: 'flag' | 'net' | 'name' | readonly string[];
  /** The terminal that the net must be on. A net without one is that of a further terminal, such as a tap. */
  terminal?: number;
  /** A flag without which it has no meaning. */
  needs?: string;
}

/** A part as a lumped element. */
export interface PartModel {
  value: PartValue;
  /** A coil's ωL/R, the same at every frequency; the even mode's for a common inductor. Absent means lossless. */
  q?: number;
  /** In place of `q`: that of each winding alone. */
  windingQ?: number;
  /** L11 − L22 of windings that their value takes to be equal. */
  skewH?: number;
}

/** A value as the inductance matrix of the branches, and back. */
export interface Windings {
  inductancesH(value: PartValue, skewH?: number): number[][];
  valueFrom(inductancesH: number[][]): PartValue;
  /** For each branch, the L of a `q` that is ωL/R. Its own inductance if absent. */
  inductancesOfQ?(value: PartValue): number[];
  /** The part that two coils of a netlist and their K line make, if they make this one. */
  fromNetlist?(coils: NetlistCoil[], coupling: number): { nets: string[]; figures: number[] } | undefined;
}

export interface NetlistCoil {
  name: string;
  /** The dot is on the first. */
  nets: string[];
  inductanceH: number;
}

/** One way to draw a part, good enough to place it. */
export interface Sketch {
  cell: Cell;
  exit?: number;
  /** Its loss and area against the best way's, as a fraction. */
  extraCost: number;
}

export interface Reshape {
  cell: Cell;
  /** Over that of the present cell. */
  loss: number;
}

export interface PlacementTraits {
  /** Its room to grow into while tuning, against a spiral's. */
  growth: number;
  /** The order of its nets when it is connected the other way round, if that leaves the circuit as it is. */
  swap?: readonly number[];
  /** Metal keeps clear of a stray field. */
  strayField?: boolean;
  /** The terminal that is a large plate over the substrate. */
  bottomPlate?: number;
}

export interface Range<Bound = number> {
  min: Bound;
  max: Bound;
}

export interface TuningTraits {
  /** The values that can be drawn. A number bounds every figure. */
  range(pdk: Pdk, request: CellRequest): Range<PartValue>;
  /** Whether these dimensions leave nothing with which to change the value. */
  isFixedBy(dimensions: Dimensions): boolean;
  /** The footprint grows as this power of this figure. */
  area: { figure: number; power: number };
  /** Wiring can outweigh it, and then a large cut of its value is a small change of the circuit. */
  mayShrinkFast?: boolean;
  /** A limit on one figure over another: for any cell, and for one that `size` drew. */
  ratio?: { of: number; to: number; usual: Range; range(pdk: Pdk, cell: Cell, request: CellRequest): Range };
  /** How far `skewH` can move from the drawn one, where tuning may use it to balance a circuit. */
  skewRangeH?(pdk: Pdk, cell: Cell, frequencyHz: number): Range;
}

/** A part's polygons in the die. `turned` is an orientation to try, and `bounds` are the shape's with that undone. */
export interface DrawnView {
  /** The marker or the film. */
  shape: Shape;
  pins: Tap[];
  /** A winding's centre-lines, each to a via, a fork or a lead. Those that start at the marker's edge come first. */
  lines?: Conductors;
  turned: Placement;
  bounds: Rect;
}

/** In the cell's own orientation. */
export interface Reading {
  origin: Point;
  dimensions: Dimensions;
}

export const TWO_TERMINALS = { terminalCount: 2, netsText: 'two nets', branches: [[0, 1]] } as const;

/** The value that has these numbers, in the order of the figures. */
export function valueFrom({ figures }: Pick<Device, 'figures'>, numbers: readonly number[]): PartValue {
  if (figures.length === 1) return numbers[0];
  return Object.fromEntries(figures.map(({ name }, index) => [name, numbers[index]])) as unknown as PartValue;
}

/** With its figures in their order, which a script's record need not have. */
export function inFigureOrder(device: Device, value: PartValue): PartValue {
  const named = new Map(Object.entries(value));
  return valueFrom(
    device,
    device.figures.map(({ name }) => named.get(name) ?? value),
  );
}

/** A plain number stands for every figure. */
export function figureAt(value: PartValue, index: number): number {
  return typeof value === 'number' ? value : valueNumbers(value)[index];
}

export function mapFigures(value: PartValue, change: (figure: number, index: number) => number): PartValue {
  if (typeof value === 'number') return change(value, 0);
  const entries = Object.entries(value).map(([name, figure], index) => [name, change(figure, index)]);
  return Object.fromEntries(entries);
}

export function swapEnds<Item>({ placement }: Device, items: readonly Item[]): Item[] {
  return items.map((item, index) => (placement.swap ? items[placement.swap[index]] : item));
}

/** Whether a part may be connected as listed (false) and the other way round (true), given the nets that it fixes. */
export function allowedSwaps(device: Device, part: { nets: string[]; fixedNets?: Record<string, string> }): boolean[] {
  return (device.placement.swap ? [false, true] : [false]).filter((swapped) => {
    const nets = swapped ? swapEnds(device, part.nets) : part.nets;
    return Object.entries(part.fixedNets ?? {}).every(
      ([key, net]) => nets[device.keys?.[key]?.terminal ?? nets.indexOf(net)] === net,
    );
  });
}
