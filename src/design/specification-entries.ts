// A specification as a design file gives it, for the files that carry a design with them.
import { mountingEntries } from './package.js';
import { divisorOf, type Goal, isTouchstone, type PortLoad, type Specification } from './specification.js';

export function gigahertz(frequencyHz: number): string {
  return `${Number((frequencyHz / 1e9).toPrecision(15))}GHz`;
}

export function goalEntry(goal: Goal): object {
  const over = divisorOf(goal);
  return {
    ...(over ? { imbalance: [goal.parameter, over.parameter] } : { parameter: goal.parameter }),
    ...limitEntry(goal),
    [goal.band ? 'band' : 'at']: goal.frequenciesHz.map(gigahertz),
  };
}

function limitEntry({ sense, limitDb, measure }: Goal): object {
  if (!measure) return { [sense]: `${limitDb}dB` };
  if (measure.kind === 'phase') return { phase: `${measure.aimDeg}deg`, within: `${measure.limitDeg}deg` };
  if (!('limitS' in measure)) return { [measure.kind]: `${limitDb}dB` };
  const limit = `${Number((measure.limitS * 1e12).toPrecision(15))}ps`;
  return { groupDelay: { [measure.kind === 'delay' ? sense : 'ripple']: limit } };
}

export function portLoadEntries({ termination, block }: PortLoad): { impedance?: string; block?: string } {
  if (!termination || isTouchstone(termination)) return { impedance: termination?.path, block: block?.path };
  const { re, im } = termination;
  return { impedance: `${re}${im === 0 ? '' : `${im < 0 ? '-' : '+'}${Math.abs(im)}j`} ohm`, block: block?.path };
}

export function differentialEntry({ differential, ports }: Specification): string[][] | undefined {
  return differential?.map((pair) => pair.map((port) => ports[port].name));
}

export function packageEntry(specification: Specification): object | undefined {
  const nanohenries = (inductanceH: number): string => `${Number((inductanceH * 1e9).toPrecision(15))}nH`;
  const given = specification.package;
  return (
    given && {
      signal: nanohenries(given.signalH),
      ground: nanohenries(given.groundH),
      ...mountingEntries(given.mounting ?? {}),
    }
  );
}
