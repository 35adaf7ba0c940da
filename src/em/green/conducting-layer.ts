import { type FilmLayer, layerNamed, type MetalLayer, type Stack } from '../../pdk/pdk.js';

export function conductingLayer(stack: Stack, name: string): MetalLayer | FilmLayer {
  const layer = layerNamed(stack, name);
  if (layer.kind !== 'metal' && layer.kind !== 'film') throw new Error(`${name} is neither a metal nor a film`);
  return layer;
}
