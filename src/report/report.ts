import type { BalanceResult } from '../circuit/balance.js';
import type { GoalResult } from '../circuit/goals.js';
import type { Package } from '../design/specification.js';
import type { Figure } from '../devices/device.js';
import type { PartType, PartValue } from '../layout/layout.js';
import type { CornerReport } from '../optimise/corners.js';
import type { PortPair } from '../rf/mixed-mode.js';
import type { Verdict } from '../verify/verdict.js';
import type { FinishingReport } from './finishing.js';
import type { RatingReport } from './ratings.js';

export interface LayerArea {
  name: string;
  layer: number;
  datatype: number;
  /** With overlaps merged. */
  areaUm2: number;
  /** As a fraction of the die. */
  density: number;
}

export interface ComponentReport {
  name: string;
  type: PartType;
  /** What its values hold, if its type is not built in. */
  figures?: readonly Figure[];
  nets: string[];
  /** The design's value. */
  nominal?: PartValue;
  /** The value that the part was sized for: the nominal one, or the tuned one. */
  target: PartValue;
  achieved: PartValue;
  q?: number;
  dimensions: Record<string, number>;
  /** Of a resistor, on a process that has several. */
  kind?: string;
  /** The cell's origin. It is mirrored about its x axis first, then turned counter-clockwise. */
  atUm: [number, number];
  rotateDeg: number;
  mirror: boolean;
  footprint: { widthUm: number; heightUm: number; areaUm2: number };
  /** A coil alone on the stack, with its capacitance and substrate loss, at the centre frequency. */
  extracted?: {
    inductanceH: number;
    q: number;
    selfResonanceHz?: number;
    /** Of a symmetric coil with one end grounded. Its other figures are the differential ones. */
    singleEnded?: { inductanceH: number; q: number };
  };
}

/** In µm from the die's lower left. */
export interface PadReport {
  /** `GND` for each ground pad. */
  name: string;
  net: string;
  /** Its centre. */
  padUm: [number, number];
  /** The width and height of its metal, and of the opening in the passivation. */
  sizeUm: [number, number];
  openingUm: [number, number];
}

export interface GoalReport extends GoalResult {
  /** Absent when the build did not tune. */
  untunedDb?: number;
  /** The die without its package, between the same terminations. Absent when there is no package. */
  bareDb?: number;
}

/** What lies around the die when its goals are judged. */
export interface JudgedWith {
  package?: Package;
  /** As the design gives them. */
  ports: { name: string; impedance?: string; block?: string }[];
}

export type { BalanceResult as BalanceReport, CornerReport };

/** What `NAME.report.json` holds. Part values are in H, F or Ω. */
export interface Report {
  name: string;
  /** `draft` is drawn and checked, `extracted` is simulated as well, and `tuned` is adjusted toward its goals. */
  stage: 'draft' | 'extracted' | 'tuned';
  /** `failed-checks` must not be taped out. Only a tuned build or a saved die can have `missed-goals`. */
  status: 'ok' | 'failed-checks' | 'missed-goals';
  pdk: { name: string; assumedFigures: number; figures: number };
  frequenciesHz: number[];
  die: {
    widthMm: number;
    heightMm: number;
    areaMm2: number;
    /** In λ0² at the highest working frequency. */
    areaLambda2: number;
    /** The area that the design asks for, when it fixes both sides. */
    budgetMm2?: number;
    grossPerWafer?: number;
  };
  area: {
    /** The bounds of the parts. */
    coreMm2: number;
    /** In a fixed die: what lies outside the core, a row of pads on every side of that, and the edge's margin. */
    spareMm2?: number;
    /** The parts' footprints as a fraction of the die. */
    utilisation: number;
    /** Shares of the die that add up to it. */
    breakdownMm2: Record<'coils' | 'capacitors' | 'resistors' | 'pads' | 'wiring' | 'free', number>;
    layers: LayerArea[];
  };
  components: ComponentReport[];
  /** The signal pads, in port order. */
  ports: PadReport[];
  /** Every pad. */
  pads: PadReport[];
  /** Absent on a process that asks for none. */
  finishing?: FinishingReport;
  checks: Verdict;
  extraction?: { validToHz: number; unknowns: number };
  goals: GoalReport[];
  /** The balance that the schematic shows and no goal states. Tuning keeps it, and a miss only warns. */
  impliedGoals?: GoalResult[];
  /** Absent for the bare die in the design's one impedance. */
  judgedWith?: JudgedWith;
  /** The pairs of mixed-mode goals, by port numbers from 0. */
  differential?: PortPair[];
  /** When goals are missed: what limits them, and what to try. */
  advice?: string[];
  balance: BalanceResult[];
  corners?: CornerReport;
  /** Absent unless a pad states a power, a current or a voltage. */
  ratings?: RatingReport[];
  warnings: string[];
}
