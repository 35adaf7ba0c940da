import type { DesignOverrides } from '../../design/parse-design.js';
import { readText } from './read-files.js';

export function readValuesFile(path: string): DesignOverrides['valuesFile'] {
  return { text: readText(path), file: path };
}
