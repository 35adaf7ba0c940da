// The layers that rules speak of: drawn ones, and those derived from them, such as `(M1 not PAD) wider 30um`.
import { InputError } from '../base/errors.js';
import { formatLength } from '../base/format.js';
import { suggestion } from '../input/nearest.js';
import { readLengthNm } from '../input/scalars.js';
import { finishingLayers } from './finishing.js';
import type { GdsLayer, Pdk } from './pdk.js';
import { readGdsLayer } from './sections/figures.js';

const COMBINING = ['and', 'or', 'not', 'touching', 'avoiding', 'inside'] as const;
const SIZING = ['wider', 'grown'] as const;
const SELECTING = ['holes', 'rings', 'squares'] as const;

/** `key` is equal for equal layers. `label` is for messages. The rim is what lies within `dieEdge` of an outline. */
export type DerivedLayer = { key: string; label: string } & (
  | { op: 'layer'; name: string }
  | { op: 'gds'; gds: GdsLayer }
  | { op: 'die' | 'rim' }
  | { op: (typeof COMBINING)[number]; of: DerivedLayer; other: DerivedLayer }
  | { op: (typeof SIZING)[number]; of: DerivedLayer; lengthNm: number }
  | { op: (typeof SELECTING)[number]; of: DerivedLayer }
);

export const DIE: DerivedLayer = { op: 'die', key: 'die', label: 'the die' };
export const RIM: DerivedLayer = { op: 'rim', key: 'rim', label: 'the rim of the die' };

/** Stands for each of the layers in a rule's `for`. */
const EACH = '$';
const LONGEST_KEY = 5000;

export function drawnLayer(name: string): DerivedLayer {
  return { op: 'layer', name, key: JSON.stringify(name), label: name };
}

export function gdsLayer(gds: GdsLayer, label = `${gds.layer}/${gds.datatype}`): DerivedLayer {
  return { op: 'gds', gds, key: `${gds.layer}/${gds.datatype}`, label };
}

export function combined(of: DerivedLayer, op: (typeof COMBINING)[number], other: DerivedLayer): DerivedLayer {
  const label = `${of.label} ${op} ${'of' in other && other.label.includes(' ') ? `(${other.label})` : other.label}`;
  return { op, of, other, key: `(${of.key} ${op} ${other.key})`, label };
}

export function sized(of: DerivedLayer, op: (typeof SIZING)[number], lengthNm: number): DerivedLayer {
  const label = `${of.label} ${op} ${op === 'wider' ? 'than' : 'by'} ${formatLength(lengthNm)}`;
  return { op, of, lengthNm, key: `(${of.key} ${op} ${lengthNm})`, label };
}

export function selected(of: DerivedLayer, op: (typeof SELECTING)[number]): DerivedLayer {
  return { op, of, key: `(${of.key} ${op})`, label: `${of.label} ${op}` };
}

/** The drawn layers and outlines that a layer is made from, in the order in which it names them. */
export function sourcesOf(layer: DerivedLayer): DerivedLayer[] {
  if (!('of' in layer)) return [layer];
  return [...sourcesOf(layer.of), ...('other' in layer ? sourcesOf(layer.other) : [])];
}

/** Words apply from left to right, unless brackets say otherwise. A name with spaces in it takes double quotes. */
export function parseDerivedLayer(text: string, pdk: Pdk, each?: string, within: string[] = []): DerivedLayer {
  if (text.length > LONGEST_KEY) throw new InputError('it is too long');
  const words = text.match(/"[^"]*"|[()]|[^\s()]+/g) ?? [];
  let at = 0;
  const fail = (reason: string): never => {
    throw new InputError(`in "${text}", ${reason}`);
  };
  const operand = (): DerivedLayer => {
    const word = words[at++] ?? fail('a layer is missing at the end');
    if (word !== '(') return layerCalled(word.replace(/^"(.*)"$/s, '$1'), pdk, each, within);
    const inner = chain();
    return words[at++] === ')' ? inner : fail('a bracket is not closed');
  };
  const applied = (layer: DerivedLayer, word: string): DerivedLayer => {
    if (isOneOf(word, COMBINING)) return combined(layer, word, operand());
    if (isOneOf(word, SELECTING)) return selected(layer, word);
    if (isOneOf(word, SIZING))
      return sized(layer, word, readLengthNm(words[at++] ?? fail(`"${word}" needs a length`), 'positive'));
    return fail(`"${word}" is not an operation${suggestion(word, [...COMBINING, ...SIZING, ...SELECTING])}`);
  };
  const chain = (): DerivedLayer => {
    let layer = operand();
    while (at < words.length && words[at] !== ')') {
      layer = applied(layer, words[at++]);
      if (layer.key.length > LONGEST_KEY) fail('too many layers are combined');
    }
    return layer;
  };
  const layer = chain();
  return at === words.length ? layer : fail('a bracket is not opened');
}

function isOneOf<Word extends string>(word: string, words: readonly Word[]): word is Word {
  return words.includes(word as Word);
}

function layerCalled(written: string, pdk: Pdk, each: string | undefined, within: string[]): DerivedLayer {
  const name = each !== undefined && written.startsWith(EACH) ? each + written.slice(EACH.length) : written;
  const { layers, derivedLayers = {} } = pdk;
  if (layers.some((layer) => layer.name === name)) return drawnLayer(name);
  const finishing = finishingLayers(pdk);
  const companion = finishing.find((layer) => layer.name === name);
  if (companion) return gdsLayer(companion.gds, name);
  if (Object.hasOwn(derivedLayers, name)) {
    if (within.includes(name)) throw new InputError(`"${name}" is derived from itself`);
    return { ...parseDerivedLayer(derivedLayers[name], pdk, each, [...within, name]), label: name };
  }
  if (name === 'die') return DIE;
  const [, number, datatype] = /^(.+)\/(\d+)$/.exec(name) ?? [];
  const owner = layers.find((layer) => layer.name === number);
  if (owner || /^\d+$/.test(number)) return gdsLayer(readGdsLayer(`${owner?.gds.layer ?? number}/${datatype}`), name);
  if (name.startsWith(EACH)) throw new InputError(`"${EACH}" needs a list of layers in the rule's "for"`);
  const known = [...layers, ...finishing].map((layer) => layer.name).concat(Object.keys(derivedLayers), 'die');
  throw new InputError(`there is no layer "${name}"${suggestion(name, known)}`);
}
