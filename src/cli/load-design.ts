import { type LoadedDesign, type LoadOptions, loadDesign } from '../node/load.js';
import { say } from './output.js';

/** Loads a design, and tells the user what was assumed or left out in reading it. */
export function loadDesignAloud(path: string, options: LoadOptions): LoadedDesign {
  const loaded = loadDesign(path, options);
  for (const note of loaded.notes) say(`note: ${note}`);
  return loaded;
}
