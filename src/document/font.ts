import type { Rect } from '../geometry/shapes.js';

export const GLYPH_ROWS = 5;

/**
 * Rows from the top. No two pixels meet at a corner alone, and no four make a square, so every stroke is one pixel wide
 * and every gap at least one.
 */
const GLYPHS: Readonly<Record<string, string>> = {
  A: '### #.# ### #.# #.#',
  B: '###. #.#. #### #..# ####',
  C: '### #.. #.. #.. ###',
  D: '#### .#.# .#.# .#.# ####',
  E: '### #.. ##. #.. ###',
  F: '### #.. ##. #.. #..',
  G: '#### #... #.## #..# ####',
  H: '#.# #.# ### #.# #.#',
  I: '### .#. .#. .#. ###',
  J: '..# ..# ..# #.# ###',
  K: '#.## #.#. ###. #.## #..#',
  L: '#.. #.. #.. #.. ###',
  M: '##### #.#.# #.#.# #...# #...#',
  N: '###.# #.#.# #.#.# #.#.# #.###',
  O: '#### #..# #..# #..# ####',
  P: '### #.# ### #.. #..',
  Q: '####. #..#. #..#. #..#. #####',
  R: '#### #..# #### #.#. #.##',
  S: '### #.. ### ..# ###',
  T: '### .#. .#. .#. .#.',
  U: '#.# #.# #.# #.# ###',
  V: '#...# #...# ##.## .###. ..#..',
  W: '#...# #...# #.#.# #.#.# #####',
  X: '#...# ##.## .###. ##.## #...#',
  Y: '#.# #.# ### .#. .#.',
  Z: '#### ...# #### #... ####',
  0: '### #.# #.# #.# ###',
  1: '##. .#. .#. .#. ###',
  2: '### ..# ### #.. ###',
  3: '### ..# .## ..# ###',
  4: '#.# #.# ### ..# ..#',
  5: '#### #... ###. ..#. ###.',
  6: '### #.. ### #.# ###',
  7: '### ..# ..# ..# ..#',
  8: '### #.# ### #.# ###',
  9: '### #.# ### ..# ###',
  _: '... ... ... ... ###',
  '-': '... ... ### ... ...',
  '+': '... .#. ### .#. ...',
  '.': '. . . . #',
  '(': '## #. #. #. ##',
  ')': '## .# .# .# ##',
  ' ': '. . . . .',
};

/** In capitals without accents. A character that the font lacks becomes an underscore, and is listed. */
export function spellable(text: string): { text: string; missing: string[] } {
  const characters = [...text.normalize('NFKD').replace(/\p{M}/gu, '').toUpperCase()];
  const isKnown = (character: string): boolean => Object.hasOwn(GLYPHS, character);
  return {
    text: characters.map((character) => (isKnown(character) ? character : '_')).join(''),
    missing: [...new Set(characters.filter((character) => !isKnown(character)))],
  };
}

/** The pixels of lines of spellable text, in units of one pixel, with the first line's top left at the origin. */
export function textPixels(lines: readonly string[]): Rect[] {
  return lines.flatMap((line, lineIndex) => {
    let left = 0;
    return [...line].flatMap((character) => {
      const rows = GLYPHS[character].split(' ');
      const x = left;
      left += rows[0].length + 1;
      return rows.flatMap((row, rowIndex) => {
        const y1 = -(lineIndex * (GLYPH_ROWS + 2) + rowIndex) + 0;
        return [...row.matchAll(/#+/g)].map(({ index, 0: run }) => ({
          x0: x + index,
          y0: y1 - 1,
          x1: x + index + run.length,
          y1,
        }));
      });
    });
  });
}
