// What a PDK can describe, but no die is drawn with.
import { InputError } from '../base/errors.js';
import type { Pdk } from './pdk.js';

export function refuseUnsupported({ name }: Pdk, feature: string): never {
  throw new InputError(`${name}: ${feature} is not supported`);
}
