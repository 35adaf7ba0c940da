import { InputError } from '../../base/errors.js';
import type { Design } from '../../design/design.js';
import { doubtsAbout } from '../../pdk/doubts.js';
import type { Pdk } from '../../pdk/pdk.js';
import { type LoadedDesign, type LoadOptions, loadDesign, loadPdk } from '../node/load.js';
import { note, warn } from './output.js';

export interface OptionalDesign extends LoadOptions {
  design?: string;
}

/** Loads a design, and tells the user what was assumed or left out in reading it. */
export function loadDesignAloud(path: string, options: LoadOptions): LoadedDesign {
  const loaded = loadDesign(path, options);
  for (const text of loaded.notes) note(text);
  return loaded;
}

/** Loads a PDK, and tells the user of figures in it that are likely wrong. */
export function loadPdkAloud(nameOrPath?: string): Pdk {
  const pdk = loadPdk(nameOrPath);
  for (const doubt of doubtsAbout(pdk)) warn(doubt);
  return pdk;
}

/** For commands that need a PDK, and do more when they are given a design. */
export function loadOptionalDesign({ design, ...options }: OptionalDesign): { design?: Design; pdk: Pdk } {
  if (design !== undefined) return loadDesignAloud(design, options);
  const idle = (['values', 'frequencies'] as const).find((flag) => options[flag] !== undefined);
  if (idle) throw new InputError(`--${idle} needs a design whose ${idle} it overrides`);
  return { pdk: loadPdkAloud(options.pdk) };
}
