import * as portable from '../base/portable-math.js';

export interface Complex {
  re: number;
  im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function divide(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / norm, im: (a.im * b.re - a.re * b.im) / norm };
}

export function reciprocal({ re, im }: Complex): Complex {
  const norm = re * re + im * im;
  return { re: re / norm, im: -im / norm };
}

export function scale({ re, im }: Complex, factor: number): Complex {
  return { re: re * factor, im: im * factor };
}

export function magnitude({ re, im }: Complex): number {
  return Math.sqrt(re * re + im * im);
}

export function phaseDeg({ re, im }: Complex): number {
  return (portable.atan2(im, re) * 180) / Math.PI;
}

export function weightedSum(weights: readonly Complex[], values: (index: number) => Complex): Complex {
  return weights.reduce((sum, weight, index) => add(sum, multiply(weight, values(index))), complex(0));
}
