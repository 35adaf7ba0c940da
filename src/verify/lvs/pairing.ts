import { kindOf, pinOrders, type WantedPart, wrongValue } from './expectation.js';
import type { Device, DrawnNet, Pin } from './netlist.js';

export interface Pairing {
  part: WantedPart;
  device: Device;
  /** In the order of the part's nets; empty when their numbers differ. */
  pins: Pin[];
}

/** Of the devices that bear no part's name, only this many are tried for a part that has no named device. */
const MAX_NAMELESS = 500;

/**
 * The likeliest device for each part, in order to explain a mismatch: the one that bears its name, or else the one
 * that best fits the nets known so far. The surest pair is settled first, and its nets guide the rest.
 */
export function pairParts(
  parts: WantedPart[],
  devices: Device[],
  anchors: [string, DrawnNet][],
  tolerance: number,
): Pairing[] {
  const seen = new Map<string, Set<DrawnNet>>();
  const claimed = new Set<DrawnNet>();
  const link = (wanted: string, drawn: DrawnNet): void => {
    seen.set(wanted, (seen.get(wanted) ?? new Set<DrawnNet>()).add(drawn));
    claimed.add(drawn);
  };
  const fitOfPin = (wanted: string, drawn: DrawnNet): number => {
    if (seen.get(wanted)?.has(drawn)) return 2;
    return seen.has(wanted) || claimed.has(drawn) ? -1 : 0;
  };
  const fit = ({ part, device, pins }: Pairing): number =>
    pins.reduce((sum, pin, index) => sum + fitOfPin(part.nets[index], pin.net), 0) +
    (wrongValue(device, part, tolerance) ? 0 : 1);

  for (const [wanted, drawn] of anchors) link(wanted, drawn);
  const pairings: Pairing[] = [];
  for (let open = candidates(parts, devices); open.length > 0; ) {
    const fits = open.map(fit);
    const best = open[fits.reduce((top, value, index) => (value > fits[top] ? index : top), 0)];
    pairings.push(best);
    for (const [index, pin] of best.pins.entries()) link(best.part.nets[index], pin.net);
    open = open.filter(({ part, device }) => part !== best.part && device !== best.device);
  }
  return pairings;
}

function candidates(parts: WantedPart[], devices: Device[]): Pairing[] {
  const names = new Set(parts.map((part) => part.name));
  const nameless = devices.filter((device) => !device.names.some((name) => names.has(name))).slice(0, MAX_NAMELESS);
  return parts.flatMap((part) => {
    const ofKind = (device: Device): boolean => device.kind === kindOf(part);
    const named = devices.filter((device) => ofKind(device) && device.names.includes(part.name));
    return (named.length > 0 ? named : nameless.filter(ofKind)).flatMap((device) => {
      const orders = pinOrders(device, part);
      return (orders.length > 0 ? orders : [[]]).map((pins) => ({ part, device, pins }));
    });
  });
}
