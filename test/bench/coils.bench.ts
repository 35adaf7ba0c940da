import { Registry } from '../../src/devices/registry.js';
import { ipd3 } from '../support/fixtures.js';

const CASES = [
  ['a 3 nH rectangular spiral', 'inductor', 3e-9, {}, 1],
  ['a 3 nH octagonal spiral', 'inductor', 3e-9, { shape: 'octagon' }, 1],
  ['a 5 nH symmetric octagon with a tap', 'inductor', 5e-9, { shape: 'octagon', symmetric: true, tap: true }, 1],
  ['a transformer of 3 nH, 5 nH and k 0.7', 'transformer', { primary: 3e-9, secondary: 5e-9, k: 0.7 }, {}, 3],
  [
    'a tapped octagonal transformer of 2 nH, 3.5 nH and k 0.5',
    'transformer',
    { primary: 2e-9, secondary: 3.5e-9, k: 0.5 },
    { shape: 'octagon', secondaryTap: true },
    3,
  ],
];

export async function run(): Promise<{ what: string; measured: string; target?: string; met?: boolean }[]> {
  return CASES.map(([what, type, value, options, mostSeconds]) => {
    const start = process.cpuUsage();
    new Registry().size(ipd3(), { type, value, options, dimensions: {}, frequencyHz: 2.4e9 });
    const { user, system } = process.cpuUsage(start);
    const seconds = (user + system) / 1e6;
    return {
      what: `sizing ${what}, CPU time`,
      measured: `${seconds.toFixed(2)} s`,
      target: `${mostSeconds} s`,
      met: seconds <= mostSeconds,
    };
  });
}
