import type { BalanceResult, GoalResult } from '../circuit/goals.js';
import type { Figure } from '../devices/device.js';
import type { PartType, PartValue } from '../layout/layout.js';
import type { CornerReport } from '../optimise/corners.js';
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
  atUm: [number, number];
  footprint: { widthUm: number; heightUm: number; areaUm2: number };
  /** A coil alone on the stack, with its capacitance and substrate loss, at the centre frequency. */
  extracted?: { inductanceH: number; q: number; selfResonanceHz?: number };
}

export interface GoalReport extends GoalResult {
  /** Absent when the build did not tune. */
  untunedDb?: number;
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
  balance: BalanceResult[];
  corners?: CornerReport;
  warnings: string[];
}
