import type { Device as PartDevice } from '../../devices/device.js';
import type { PartValue } from '../../layout/layout.js';
import type { Device, Pin } from './netlist.js';

/** One way to take a coil's leads for a device's terminals, and the value that it then measures. */
export interface WindingReading {
  pins: Pin[];
  value?: PartValue;
}

const known = new WeakMap<Device, Map<PartDevice, WindingReading[]>>();

/** Those in which the two ends of each branch are on one conductor. A broken coil has its fault already, and allows all. */
export function windingReadings(drawn: Device, device: PartDevice): WindingReading[] {
  const ofDrawn = known.get(drawn) ?? new Map<PartDevice, WindingReading[]>();
  const readings = ofDrawn.get(device) ?? read(drawn, device);
  known.set(drawn, ofDrawn.set(device, readings));
  return readings;
}

function read({ pins, joinPin, coil, faults, leadInductancesH: leadsH }: Device, device: PartDevice): WindingReading[] {
  const { branches, windings, terminalCount } = device;
  if (!coil || pins.length !== terminalCount) return [];
  const conductors = coil.leads.map(({ inner }) => coil.conductors.find((pieces) => pieces.includes(inner)));
  return permutations([...pins.keys()])
    .filter((order) => joinPin === undefined || order.at(-1) === joinPin)
    .flatMap((order) => {
      const ends = branches.map(([plus, minus]) => [order[plus], order[minus]]);
      if (faults.length === 0 && ends.some(([plus, minus]) => conductors[plus] !== conductors[minus])) return [];
      const matrix =
        leadsH && ends.map(([a, b]) => ends.map(([c, d]) => leadsH[a][c] - leadsH[a][d] - leadsH[b][c] + leadsH[b][d]));
      return [{ pins: order.map((index) => pins[index]), value: matrix && windings?.valueFrom(matrix) }];
    });
}

function permutations(items: number[]): number[][] {
  if (items.length < 2) return [items];
  return items.flatMap((first, at) => permutations(items.toSpliced(at, 1)).map((rest) => [first, ...rest]));
}
