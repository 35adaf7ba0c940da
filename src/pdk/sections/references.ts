// What the checks of every section share.
import { suggestion } from '../../input/nearest.js';
import { findVias, type Layer, type Stack, viaEnds } from '../pdk.js';

/** Throws, naming an entry of the PDK file by its keys. */
export type Refuse = (path: string[], reason: string) => never;

/** Refuses a name that is not that of a layer of one of these kinds. */
export function expectLayer(
  layers: readonly Pick<Layer, 'name' | 'kind'>[],
  path: string[],
  name: string,
  kinds: Layer['kind'][],
  refuse: Refuse,
): void {
  const fitting = layers.filter(({ kind }) => kinds.includes(kind)).map((layer) => layer.name);
  if (fitting.includes(name)) return;
  refuse(path, `"${name}" is not a layer of kind ${kinds.join(' or ')}${suggestion(name, fitting)}`);
}

/** Refuses two metals that no via stack joins. */
export function expectJoined(stack: Stack, path: string[], one: string, other: string, refuse: Refuse): void {
  const { bottom, top } = viaEnds(stack, one, other);
  if (!findVias(stack, bottom, top)) refuse(path, `no vias lead from ${bottom} up to ${top}`);
}
