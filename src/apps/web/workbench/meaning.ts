import { CST, Lexer } from 'yaml';
import { isSpice } from '../../../design/spice/statements.js';
import { topMapOf } from './yaml-edit.js';

const SPICE_COMMENT = /^\s*(\*(?!\**\s*ipd\b).*)?$/i;

/** A text without its comments and empty lines. Two texts that agree in this give the same die. */
export function meaningOf(text: string, file: string): string {
  if (isSpice(text, file))
    return text
      .split('\n')
      .filter((line, index) => index === 0 || !SPICE_COMMENT.test(line))
      .join('\n');
  if (!topMapOf(text)) return text;
  const tokens = [...new Lexer().lex(text)];
  return tokens
    .filter((token, index) => token !== CST.DOCUMENT && (!token.startsWith('#') || tokens[index - 1] === CST.SCALAR))
    .join('')
    .split('\n')
    .map((line) => line.trimEnd())
    .filter((line) => line !== '')
    .join('\n');
}
