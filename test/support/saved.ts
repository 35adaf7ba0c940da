import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDesignOrLayout } from '../../src/document/file/read-layout.js';
import type { SavedDesign } from '../../src/document/saved.js';
import { build } from '../../src/flow/build.js';
import { diffGds } from '../../src/index.js';
import { ipd3 } from './fixtures.js';
import { projectRoot } from './outside.js';

export const SAVED_FOLDER = join(projectRoot, 'test', 'release', 'saved');

export function savedText(name) {
  return readFileSync(join(SAVED_FOLDER, `${name}.layout.yaml`), 'utf8');
}

export function savedFrom(text, overrides = {}) {
  return readDesignOrLayout(text, 'die.layout.yaml', overrides).design as SavedDesign;
}

export function redraft(text, overrides = {}, pdk = ipd3()) {
  return build(savedFrom(text, overrides), pdk, { stage: 'draft' });
}

/** The names of the layers on which two dies differ. */
export function changedMasks(a, b, pdk = ipd3()) {
  return diffGds(a.gds, b.gds, pdk).layers.map(
    ({ layer, datatype }) => pdk.layers.find(({ gds }) => gds.layer === layer && gds.datatype === datatype).name,
  );
}
