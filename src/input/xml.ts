import { InputError } from '../base/errors.js';
import { LIMITS } from './limits.js';

/** Attributes are passed over. */
export interface XmlElement {
  name: string;
  line: number;
  text: string;
  children: XmlElement[];
}

const TOKEN =
  /([^<]+)|<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^<>]*>|<(\/?)([\w:.-]+)(?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(\/?)>/sy;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The root of an XML document. A worker has no DOMParser. No entity of the file's own is expanded. */
export function readXml(text: string, file: string): XmlElement {
  const document: XmlElement = { name: '', line: 1, text: '', children: [] };
  const open = [document];
  const token = new RegExp(TOKEN);
  let line = 1;
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file, line });
  };
  while (token.lastIndex < text.length) {
    const parent = open[open.length - 1];
    const [whole, plain, literal, closes, name, isEmpty] =
      token.exec(text) ?? refuse('a tag is broken, or the file was cut short');
    if (plain !== undefined && parent === document && plain.trim())
      refuse('this is not XML: text lies outside all tags');
    if (name === undefined) parent.text += literal ?? withoutEntities(plain ?? '');
    else if (!closes) {
      const element = { name, line, text: '', children: [] };
      if (parent.children.push(element) > 1 && parent === document) refuse('a second document starts here');
      if (!isEmpty && open.push(element) > LIMITS.nesting) refuse(`tags are nested more than ${LIMITS.nesting} deep`);
    } else if (open.pop()?.name !== name) refuse(`</${name}> does not close the tag that is open`);
    for (let at = whole.indexOf('\n'); at >= 0; at = whole.indexOf('\n', at + 1)) line++;
  }
  if (open.length > 1) refuse(`the file was cut short: <${open[open.length - 1].name}> is not closed`);
  return document.children[0] ?? refuse('the file is empty');
}

function withoutEntities(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,5}|\d{1,6}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}
