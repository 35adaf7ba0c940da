// Drawn parts in parallel or in series, taken as one part of the design.
import { groupBy } from '../../geometry/groups.js';
import { kindOf, pinOrders, type WantedPart, wrongValue } from './expectation.js';
import type { Device, DrawnNet, DrawnNetlist, Pin } from './netlist.js';

/** Past this many ways of combining, the die is compared as it stands, which is the safe side. */
const MOST_TRIALS = 2000;

/**
 * The devices, combined until there are no more of any kind than the design has, in a way that `isRight`. The design
 * is never reduced, so each of its own parallel or series parts must still be there with its own value.
 * If no way is right, the likeliest is given when it explains more of the parts, and else the devices as they are.
 */
export function combineDevices(
  parts: WantedPart[],
  { devices, labels }: Pick<DrawnNetlist, 'devices' | 'labels'>,
  tolerance: number,
  isRight: (devices: Device[]) => boolean,
): Device[] {
  const partsByKind = groupBy(parts, kindOf);
  const fits = (device: Device, part: WantedPart): boolean =>
    device.kind === kindOf(part) && pinOrders(device, part).length > 0 && !wrongValue(device, part, tolerance);
  const known = new Map<Device, boolean>();
  const isWanted = (device: Device): boolean => {
    const found = known.get(device) ?? parts.some((part) => fits(device, part));
    known.set(device, found);
    return found;
  };
  const pads = new Set(labels.map(({ net }) => net));
  const netNumbers = new Map(devices.flatMap(({ pins }) => pins).map(({ net }, number) => [net, number]));
  const signature = (device: Device): string =>
    `${device.kind} ${device.resistorKind} ${device.pins.map(({ net }) => netNumbers.get(net))} ${lumpedValue(device)?.toPrecision(9)}`;
  const seen = new Set<string>();
  let likeliest: Device[] | undefined;

  const search = (some: Device[]): Device[] | undefined => {
    const spare = [...groupBy(some, ({ kind }) => kind)].flatMap(([kind, ofKind]) =>
      ofKind.length > (partsByKind.get(kind)?.length ?? Infinity) ? [kind] : [],
    );
    const options = combinations(some, spare[0], pads, signature);
    if (options.length === 0) {
      likeliest ??= some;
      return spare.length === 0 && some !== devices && isRight(some) ? some : undefined;
    }
    // Those that are no part of the design by themselves go first, and then those that make one.
    const rank = ({ pair, whole }: Combination): number => 2 * pair.filter(isWanted).length - Number(isWanted(whole));
    for (const { pair, whole } of options.sort((a, b) => rank(a) - rank(b))) {
      if (seen.size >= MOST_TRIALS) break;
      const next = [...some.filter((device) => !pair.includes(device)), whole];
      const key = next.map(signature).sort().join();
      const found = seen.has(key) ? undefined : seen.add(key) && search(next);
      if (found) return found;
    }
    return undefined;
  };
  const right = search(devices);
  if (right || likeliest === devices || !likeliest) return right ?? devices;
  const explained = (some: Device[]): number => parts.filter((part) => some.some((it) => fits(it, part))).length;
  return explained(likeliest) > explained(devices) ? likeliest : devices;
}

interface Combination {
  pair: Device[];
  whole: Device;
}

/** Of a sound device with two pins. A coil's is the measured one, and flux that it shares with others is left out. */
function lumpedValue({ pins, faults, coil, leadInductancesH: leadsH, value }: Device): number | undefined {
  if (pins.length !== 2 || faults.length > 0 || pins[0].net === pins[1].net) return undefined;
  if (!coil) return value as number | undefined;
  return leadsH && leadsH[0][0] - leadsH[0][1] - leadsH[1][0] + leadsH[1][1];
}

function combinations(
  devices: Device[],
  kind: Device['kind'] | undefined,
  pads: Set<DrawnNet | undefined>,
  signature: (device: Device) => string,
): Combination[] {
  const candidates = devices.filter((device) => device.kind === kind && lumpedValue(device) !== undefined);
  const pinsOn = groupBy(
    devices.flatMap(({ pins }) => pins),
    ({ net }) => net,
  );
  // Two of each like device are enough to make every distinct pair.
  const distinct = [...groupBy(candidates, signature).values()].flatMap((alike) => alike.slice(0, 2));
  return distinct.flatMap((a, index) =>
    distinct.slice(index + 1).flatMap((b) => {
      const shared = a.pins.map(({ net }) => b.pins.findIndex((pin) => pin.net === net));
      if (!shared.includes(-1)) return [combined(a, b, a.pins, true, shared[0] === 0)];
      const inner = shared.findIndex((at) => at >= 0);
      if (inner < 0 || pads.has(a.pins[inner].net) || pinsOn.get(a.pins[inner].net)?.length !== 2) return [];
      return [combined(a, b, a.pins.with(inner, b.pins[1 - shared[inner]]), false, shared[inner] !== inner)];
    }),
  );
}

function combined(a: Device, b: Device, pins: Pin[], isParallel: boolean, areAligned: boolean): Combination {
  const [first, second] = [a, b].map(lumpedValue) as number[];
  const valuesAdd = isParallel === (a.kind === 'plates');
  const whole: Device = {
    kind: a.kind,
    shape: a.shape,
    at: a.at,
    pins,
    value: valuesAdd ? first + second : (first * second) / (first + second),
    resistorKind: a.resistorKind === b.resistorKind ? a.resistorKind : `${a.resistorKind} and ${b.resistorKind}`,
    names: [...a.names, ...b.names],
    faults: [],
    members: [a, b].flatMap((device) => device.members ?? [device]),
    facesBothWays: !areAligned || a.facesBothWays || b.facesBothWays,
  };
  return { pair: [a, b], whole };
}
