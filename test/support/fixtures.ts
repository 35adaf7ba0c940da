import { join } from 'node:path';
import { loadDesign, loadPdk } from '../../src/apps/node/load.js';
import { readText } from '../../src/apps/node/read-files.js';
import { parseDesign } from '../../src/design/parse-design.js';
import { parsePdk } from '../../src/pdk/parse-pdk.js';
import { projectRoot } from './outside.js';

/** A fresh copy, which a test may change. */
export function ipd3() {
  return loadPdk('ipd3');
}

/** ipd3 with some figures changed, given as the YAML of a PDK file that extends it. */
export function ipd3With(yamlText) {
  const file = join(projectRoot, 'pdk', 'ipd3', 'pdk.yaml');
  return parsePdk(`extends: ipd3\n${yamlText}`, 'changed.yaml', () => ({ text: readText(file), file }));
}

/** A design of examples/ and its PDK, by the file's name without `.yaml`. */
export function example(name) {
  return loadDesign(join(projectRoot, 'examples', `${name}.yaml`));
}

export function designFrom(yamlText) {
  return parseDesign(yamlText, 'design.yaml');
}
