// What a PDK can describe, but no die is drawn with.
import { InputError } from '../base/errors.js';
import { groundMetal, layerOfKind, type Pdk, viasBetween, wireMetal } from './pdk.js';

export function refuseUnsupported({ name }: Pdk, feature: string): never {
  throw new InputError(`${name}: ${feature} is not supported`);
}

export function requireDrawableWiring(pdk: Pdk): void {
  const wire = wireMetal(pdk);
  if (wire !== pdk.roles.coil) refuseUnsupported(pdk, 'wiring on another metal than that of the coils');
  const { metal, keepOut = [] } = layerOfKind(pdk, 'opening', pdk.roles.padOpening);
  const underPad = viasBetween(pdk, metal, wire).flatMap(({ name, below, above }) => [name, below, above]);
  const barred = underPad.find((layer) => keepOut.includes(layer));
  if (barred) refuseUnsupported(pdk, `a pad on ${metal} that must reach ${wire} with no ${barred} under its opening`);
  if (groundMetal(pdk) !== wire) refuseUnsupported(pdk, `ground on ${groundMetal(pdk)}`);
  if (pdk.straps) refuseUnsupported(pdk, 'strapping metals together');
}
