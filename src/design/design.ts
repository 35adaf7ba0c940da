import type { SourceLocation } from '../base/errors.js';
import * as portable from '../base/portable-math.js';
import type { Dimensions } from '../devices/dimensions.js';
import type { Point, Side } from '../geometry/shapes.js';
import type { Orientation } from '../geometry/transform.js';
import type { PartKind, PartValue } from '../layout/layout.js';
import type { PortPair } from '../rf/mixed-mode.js';
import type { Drive } from './drive.js';
import type { Goal, Package, PortLoad } from './specification.js';

/** Both `gnd` and `0` in a file become this net. */
export const GROUND_NET = 'gnd';

export const MOST_PORTS = 8;
/** Of ground pads, and of bias pads. */
export const MOST_PADS = 32;
export const MOST_LEGS = 1000;
export const SWEEP_POINTS = { usual: 201, most: 10_001 };

/** A part's value in H, F or Ω, and how far tuning may move it. */
export interface Value {
  nominal: number;
  /** Its key in `values`. Parts that share one stay equal. */
  sharedAs?: string;
  locked?: boolean;
  min?: number;
  max?: number;
}

export type { Dimensions };

export interface Component extends PartKind {
  name: string;
  /** Two nets; for a common inductor the two ends, then the join. */
  nets: string[];
  /** Absent for a common inductor, and for a part that its dimensions define. */
  value?: Value;
  even?: Value;
  odd?: Value;
  /** Those of other names, in their device's order. */
  figures?: Record<string, Value>;
  /** Nets that must lie on one terminal, by the key that says so, such as a capacitor's `topPlate`. */
  fixedNets?: Record<string, string>;
  dimensions: Dimensions;
  /** The name of a cell registered through the library, which draws this part in place of the built-in one. */
  cell?: string;
  /** Where the part's centre is pinned, in nm from the die's lower left. */
  at?: Point;
  orientation?: Orientation;
  source?: SourceLocation;
}

export const PAD_STYLES = ['probe', 'bond', 'bump'] as const;
/** Ground and signal pads in a row, left to right as seen from outside the die. */
export const PAD_PATTERNS = ['GSG', 'GS', 'SG', 'GSSG', 'S'] as const;

export type PadPattern = (typeof PAD_PATTERNS)[number];

/** A named pad on a net. */
export interface PadSite {
  name: string;
  net: string;
  side?: Side;
  /** The signal pad's place along its side: x on the north and south, y on the east and west. */
  atNm?: number;
  /** The centre of its one pad, in nm from the die's lower left. It overrides `side`. */
  pad?: Point;
  /** What the die must withstand there. */
  drive?: Drive;
  source?: SourceLocation;
}

export interface Port extends PadSite, PortLoad {
  pattern?: PadPattern;
}

/** A side that is absent is made as short as possible. */
export interface DieRequest {
  widthNm?: number;
  heightNm?: number;
  /** The longer side over the shorter. */
  maxAspect?: number;
}

/** A wire given by hand, in die coordinates. The router joins both of its ends to the net. */
export interface HandWire {
  net: string;
  points: Point[];
  layer?: string;
  widthNm?: number;
  source?: SourceLocation;
}

export interface Design {
  name: string;
  /** As written: a built-in name, or a path relative to the design file. */
  pdk: string;
  pdkSource?: SourceLocation;
  die: DieRequest;
  /** Ascending, at least one. */
  frequenciesHz: number[];
  impedanceOhm: number;
  ports: Port[];
  components: Component[];
  /** Names of two parts or two ports that mirror each other about the die's east-west axis. */
  symmetry: [string, string][];
  goals: Goal[];
  /** Pairs of ports for mixed-mode goals. */
  differential?: PortPair[];
  package?: Package;
  pads: {
    style: (typeof PAD_STYLES)[number];
    sizeNm?: number;
    pitchNm?: number;
    pattern?: PadPattern;
    source?: SourceLocation;
  };
  /** The only ground pads. Those without a centre are left to the placer. */
  groundPads?: { pad?: Point; source?: SourceLocation }[];
  /** Pads for DC, which are no ports and are left open. */
  biasPads?: PadSite[];
  wires: HandWire[];
  /** Whether to write the name in metal where there is room. */
  lettering: boolean;
  /** The frequencies of the extracted Touchstone file, besides those of the goals. */
  sweep?: { fromHz: number; toHz: number; points: number };
  source?: SourceLocation;
}

/** As a design keeps them: ascending, and each once. */
export function inOrder(frequenciesHz: readonly number[]): number[] {
  return [...new Set(frequenciesHz)].sort((a, b) => a - b);
}

/** The geometric mean of the working frequencies, at which coils are sized. */
export function centreFrequencyHz({ frequenciesHz }: Pick<Design, 'frequenciesHz'>): number {
  return portable.exp(
    frequenciesHz.reduce((sum, frequencyHz) => sum + portable.log(frequencyHz), 0) / frequenciesHz.length,
  );
}

/** The ports, then the bias pads. */
export function padSites({ ports, biasPads = [] }: Pick<Design, 'ports' | 'biasPads'>): PadSite[] {
  return [...ports, ...biasPads];
}

export function hasFixedDie({ die }: Pick<Design, 'die'>): boolean {
  return die.widthNm !== undefined && die.heightNm !== undefined;
}

/** The figures that a part states, by name and in order. */
export function statedFigures({ value, even, odd, figures }: Component): Map<string, Value> {
  const named = Object.entries({ value, even, odd, ...figures });
  return new Map(named.flatMap(([name, figure]) => (figure ? [[name, figure]] : [])));
}

/** The inverse of `statedFigures`. */
export function figureFields({ value, even, odd, ...figures }: Record<string, Value> = {}): Partial<Component> {
  return { value, even, odd, figures: Object.keys(figures).length > 0 ? figures : undefined };
}

export function nominalValue(part: Component): PartValue | undefined {
  const nominals = [...statedFigures(part)].map(([name, { nominal }]) => [name, nominal]);
  return nominals.length > 1 ? Object.fromEntries(nominals) : (nominals[0]?.[1] as number | undefined);
}
