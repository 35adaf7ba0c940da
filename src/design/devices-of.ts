import type { Device } from '../devices/device.js';
import { DEVICES, type Registry } from '../devices/registry.js';
import type { PartKind } from '../layout/layout.js';
import type { Design } from './design.js';

/**
 * The design to give to `build` or `checkGds` when its parts come from another registry than the default one. Every
 * step gets the design, and so the registry. It is an argument only: what is parsed, posted or saved stays plain data.
 */
export function withDevices(design: Design, devices: Registry): Design & { devices: Registry } {
  return { ...design, devices };
}

export function devicesOf(design: Partial<Design> & { devices?: Registry }): Registry {
  return design.devices ?? DEVICES;
}

export function deviceOf(design: Partial<Design>, part: PartKind): Device {
  return devicesOf(design).of(part);
}

/** Plain data again, for a result. */
export function withoutDevices({ devices: _devices, ...design }: Design & { devices?: Registry }): Design {
  return design;
}
