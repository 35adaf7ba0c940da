// What a dropped file is, and its part in a check.
import { MARKERS_NAME, TOUCHSTONE_NAME } from '../../../input/limits.js';
import type { TextFile } from '../../../input/text.js';

const TEXT_NAME = /\.(ya?ml|json|cir|ckt|sp|spi|spice|net|cdl|scs|inc|lib|mod|sub)$/i;
const INCLUDE_NAME = /\.(inc|lib|mod)$/i;
/** No design has either key at its top. */
const PDK_KEYS = ['layers', 'extends'];

export function kindOf(name: string): 'layout' | 'report' | 'text' | 'touchstone' {
  if (MARKERS_NAME.test(name)) return 'report';
  if (TOUCHSTONE_NAME.test(name)) return 'touchstone';
  return TEXT_NAME.test(name) ? 'text' : 'layout';
}

function roleOf({ text, file }: TextFile): 'pdk' | 'design' | 'included' {
  if (TOUCHSTONE_NAME.test(file) || INCLUDE_NAME.test(file)) return 'included';
  try {
    const json = JSON.parse(text);
    return PDK_KEYS.some((key) => key in json) ? 'pdk' : 'design';
  } catch {
    return new RegExp(`^["']?(${PDK_KEYS.join('|')})["']?\\s*:`, 'm').test(text) ? 'pdk' : 'design';
  }
}

/** The PDK or the design among new files. One that another of its kind extends or includes is only a part of that. */
export function mainFile(role: 'pdk' | 'design', fresh: TextFile[], all: TextFile[]): TextFile | undefined {
  const names = (text: string): string[] =>
    text
      .match(/(?:^["']?extends\b|"extends"|^\s*(?:\.?inc|\.lib)).*/gim)
      ?.flatMap((line) => line.split(/[\s"',\\/]/)) ?? [];
  const parts = new Set(all.flatMap(({ text, file }) => names(text).filter((name) => name !== file)));
  return fresh.find((file) => roleOf(file) === role && !parts.has(file.file));
}
