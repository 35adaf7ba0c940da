import type { PartType, PartValue } from '../layout/layout.js';
import type { Verdict } from '../verify/verdict.js';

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
  nets: string[];
  /** The design's value. */
  nominal?: PartValue;
  /** The value that the part was sized for: the nominal one, or the tuned one. */
  target: PartValue;
  achieved: PartValue;
  q?: number;
  dimensions: Record<string, number>;
  atUm: [number, number];
  footprint: { widthUm: number; heightUm: number; areaUm2: number };
  /** A coil alone on the stack, with its capacitance and substrate loss, at the centre frequency. */
  extracted?: { inductanceH: number; q: number; selfResonanceHz?: number };
}

/** One goal at one frequency. */
export interface GoalReport {
  parameter: string;
  sense: 'below' | 'above';
  limitDb: number;
  frequencyHz: number;
  /** Absent when the build did not tune. */
  untunedDb?: number;
  valueDb: number;
  /** Negative when the goal is missed. */
  marginDb: number;
  met: boolean;
}

/** The difference between the paths from one port to two ports that mirror each other. */
export interface BalanceReport {
  from: string;
  to: [string, string];
  frequencyHz: number;
  amplitudeDb: number;
  phaseDeg: number;
}

export interface CornerReport {
  /** Each corner's value in dB for each row of the report's goals. */
  corners: { name: string; valuesDb: number[]; met: boolean }[];
  monteCarlo: { samples: number; seed: number; yield: number; yieldByGoal: number[] };
  /** The largest change of any goal's |S| for 1 % of a part's value, greatest first. */
  sensitivities: { part: string; parameter: string; frequencyHz: number; changePerPercent: number }[];
}

/** What `NAME.report.json` holds. Part values are in H, F or Ω. */
export interface Report {
  name: string;
  /** `draft` is drawn and checked, `extracted` is simulated as well, and `tuned` is adjusted toward its goals. */
  stage: 'draft' | 'extracted' | 'tuned';
  /** `failed-checks` must not be taped out. Only a tuned build can have `missed-goals`. */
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
    /** The parts' footprints as a fraction of the die. */
    utilisation: number;
    /** Shares of the die that add up to it. */
    breakdownMm2: Record<'coils' | 'capacitors' | 'resistors' | 'pads' | 'wiring' | 'free', number>;
    layers: LayerArea[];
  };
  components: ComponentReport[];
  checks: Verdict;
  extraction?: { validToHz: number; unknowns: number };
  goals: GoalReport[];
  balance: BalanceReport[];
  corners?: CornerReport;
  warnings: string[];
}
