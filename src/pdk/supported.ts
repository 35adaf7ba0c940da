// What a PDK can describe, but no die is drawn with.
import { InputError } from '../base/errors.js';
import { groundMetal, hasBackGround, type Pdk, wireMetal } from './pdk.js';

export function refuseUnsupported({ name }: Pdk, feature: string): never {
  throw new InputError(`${name}: ${feature} is not supported`);
}

export function requireDrawableWiring(pdk: Pdk): void {
  const wire = wireMetal(pdk);
  if (wire !== pdk.roles.coil) refuseUnsupported(pdk, 'wiring on another metal than that of the coils');
  if (groundMetal(pdk) !== wire && !hasBackGround(pdk)) refuseUnsupported(pdk, `ground on ${groundMetal(pdk)}`);
  if (pdk.straps) refuseUnsupported(pdk, 'strapping metals together');
}
