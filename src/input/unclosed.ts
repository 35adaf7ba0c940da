import { CST, Lexer } from 'yaml';

interface Unclosed {
  offset: number;
  reason: string;
}

interface Opening {
  mark: string;
  offset: number;
  /** Of the line that it is on. */
  indent: number;
  /** Whether a later line, indented no deeper, shows that it should have been closed by then. */
  isOverdue: boolean;
}

const CLOSER: Record<string, string> = { '{': '}', '[': ']' };
const MARKERS: string[] = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/**
 * The bracket or quotation mark that lacks its partner, in YAML or JSON whose first fault is at `faultOffset`.
 * A parser notices only where the text stops making sense, which may be the end of the file.
 */
export function findUnclosed(text: string, faultOffset: number): Unclosed | undefined {
  const open: Opening[] = [];
  /** Closed in the end, but perhaps by the partner of a bracket around it. */
  let suspect: Opening | undefined;
  let [offset, indent, startsLine, isPlain] = [0, 0, true, false];
  const blame = (opening: Opening | undefined, otherwise = ''): Unclosed | undefined => {
    if (!opening || opening.offset > faultOffset) return undefined;
    const { mark, offset: at } = opening;
    return { offset: at, reason: `a "${mark}" is opened here and not closed: add its "${CLOSER[mark]}"${otherwise}` };
  };
  for (const token of new Lexer().lex(text)) {
    const top = open.at(-1);
    const isCloser = !isPlain && (token === '}' || token === ']');
    if (token === CST.FLOW_END && top) {
      const isClosedLater = text.split(top.mark).length === text.split(CLOSER[top.mark]).length;
      return blame(suspect ?? top, isClosedLater ? ', or indent the lines inside it' : '');
    }
    if (MARKERS.includes(token)) {
      isPlain = token === CST.SCALAR;
      continue;
    }
    if (token === '\n') [indent, startsLine] = [0, true];
    else if (startsLine && token.trim() === '') indent = token.length;
    else if (startsLine && !token.startsWith('#')) {
      startsLine = false;
      if (top && (isCloser ? indent < top.indent : indent <= top.indent)) top.isOverdue = true;
    }
    if (!isPlain && /^["']/.test(token) && isRunaway(token, offset + token.length, text) && offset <= faultOffset) {
      return { offset, reason: `a quotation mark (${token[0]}) is opened here and not closed` };
    }
    if (!isPlain && Object.hasOwn(CLOSER, token)) open.push({ mark: token, offset, indent, isOverdue: false });
    else if (isCloser && top) {
      if (CLOSER[top.mark] !== token) return blame(suspect ?? top);
      if (top.isOverdue && open.length > 1) suspect ??= top;
      open.pop();
      if (open.length === 0) suspect = undefined;
    }
    offset += token.length;
    isPlain = false;
  }
  return open.length > 0 ? blame(suspect ?? open.at(-1)) : undefined;
}

/** Quoted text that has no end, or that ends at the mark which opens the next quoted text. */
function isRunaway(token: string, end: number, text: string): boolean {
  return token.length < 2 || token.at(-1) !== token[0] || /^[^\s,:\]}#]/.test(text.slice(end, end + 1));
}
