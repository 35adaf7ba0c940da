import { groupBy } from '../../geometry/groups.js';
import { kindOf, pinOrders, type WantedPart, wrongValue } from './expectation.js';
import type { Device, DrawnNet } from './netlist.js';

const MAX_TRIALS = 2_000_000;

/**
 * Whether the devices make the design's circuit, whatever their names say. `anchors` ties nets to each other through
 * their pads. A search that runs too long answers no, which is the safe side.
 */
export function isSameCircuit(
  parts: WantedPart[],
  devices: Device[],
  anchors: [string, DrawnNet][],
  tolerance: number,
): boolean {
  if (parts.length !== devices.length) return false;
  const binding = new NetBinding(parts, devices);
  if (!anchors.every(([wanted, drawn]) => binding.bind(wanted, drawn))) return false;
  const order = searchOrder(parts, new Set(anchors.map(([wanted]) => wanted)));
  const used = new Set<Device>();
  let trials = 0;
  const extend = (depth: number): boolean => {
    if (depth === order.length) return true;
    const part = order[depth];
    for (const device of devices) {
      if (trials++ > MAX_TRIALS) return false;
      if (used.has(device) || device.kind !== kindOf(part) || wrongValue(device, part, tolerance)) continue;
      used.add(device);
      for (const pins of pinOrders(device, part)) {
        const before = binding.size;
        if (pins.every((pin, index) => binding.bind(part.nets[index], pin.net)) && extend(depth + 1)) return true;
        binding.undoTo(before);
      }
      used.delete(device);
    }
    return false;
  };
  return extend(0);
}

/** A one-to-one map between nets that only pairs those with the same kinds of part on them. */
class NetBinding {
  private readonly pairs: [string, DrawnNet][] = [];
  private readonly partners = new Map<string | DrawnNet, string | DrawnNet>();
  private readonly signatures = new Map<string | DrawnNet, string>();

  constructor(parts: WantedPart[], devices: Device[]) {
    const ends: { net: string | DrawnNet; kind: string }[] = [
      ...parts.flatMap((part) => part.nets.map((net) => ({ net, kind: kindOf(part) }))),
      ...devices.flatMap(({ pins, kind }) => pins.map(({ net }) => ({ net, kind }))),
    ];
    for (const [net, onNet] of groupBy(ends, (end) => end.net)) {
      const kinds = onNet.map((end) => end.kind);
      this.signatures.set(net, kinds.sort().join());
    }
  }

  get size(): number {
    return this.pairs.length;
  }

  bind(wanted: string, drawn: DrawnNet): boolean {
    if (this.partners.has(wanted) || this.partners.has(drawn)) return this.partners.get(wanted) === drawn;
    if (this.signatures.get(wanted) !== this.signatures.get(drawn)) return false;
    this.partners.set(wanted, drawn).set(drawn, wanted);
    this.pairs.push([wanted, drawn]);
    return true;
  }

  undoTo(size: number): void {
    for (const net of this.pairs.splice(size).flat()) this.partners.delete(net);
  }
}

/** Parts whose nets are all known come first, then those on the known net with the fewest parts. */
function searchOrder(parts: WantedPart[], known: Set<string>): WantedPart[] {
  const ends = groupBy(
    parts.flatMap((part) => part.nets),
    (net) => net,
  );
  const openness = ({ nets }: WantedPart): number =>
    nets.every((net) => known.has(net))
      ? 0
      : Math.min(...nets.map((net) => (known.has(net) ? (ends.get(net)?.length ?? 0) : Infinity)));
  const left = new Set(parts);
  const order: WantedPart[] = [];
  while (left.size > 0) {
    const next = [...left].reduce((best, part) => (openness(part) < openness(best) ? part : best));
    left.delete(next);
    order.push(next);
    for (const net of next.nets) known.add(net);
  }
  return order;
}
