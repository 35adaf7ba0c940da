import type { PartType, PartValue } from '../layout/layout.js';
import { type Complex, complex, divide, multiply, reciprocal, scale, subtract } from '../numeric/complex.js';

/** A part as a lumped element. */
export interface PartModel {
  value: PartValue;
  /** A coil's ωL/R, the same at every frequency; the even mode's for a common inductor. Absent means lossless. */
  q?: number;
  /** L11 − L22 of a common inductor. */
  skewH?: number;
}

/** The terminals at the two ends of each of a part's branches: A–B, or A–G and B–G for a common inductor. */
export function branchTerminals(type: PartType): [number, number][] {
  return type === 'common-inductor' ? [0, 1].map((end) => [end, 2]) : [[0, 1]];
}

/** The admittance matrix of a part's branches. */
export function branchAdmittances(type: PartType, model: PartModel, frequencyHz: number): Complex[][] {
  const { value, q = Infinity, skewH = 0 } = model;
  const omega = 2 * Math.PI * frequencyHz;
  if (typeof value === 'number') {
    if (type === 'resistor') return [[complex(1 / value)]];
    if (type === 'capacitor') return [[complex(0, omega * value)]];
    return [[reciprocal(complex((omega * value) / q, omega * value))]];
  }
  // Both modes run through the same metal, so they share one resistance and the odd mode has the lower Q.
  const resistanceOhm = (omega * value.even) / q;
  const first = complex(resistanceOhm, (omega * (value.even + value.odd + skewH)) / 2);
  const second = complex(resistanceOhm, (omega * (value.even + value.odd - skewH)) / 2);
  const mutual = complex(0, (omega * (value.even - value.odd)) / 2);
  const determinant = subtract(multiply(first, second), multiply(mutual, mutual));
  const across = scale(divide(mutual, determinant), -1);
  return [
    [divide(second, determinant), across],
    [across, divide(first, determinant)],
  ];
}
