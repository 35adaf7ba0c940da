import { entriesOf, plainData, type Tree } from '../../input/tree.js';
import { readYaml, yamlAnnotations } from '../../input/yaml.js';

/** A section, or one item of it, and the line that it starts on. */
interface Anchor {
  section: string;
  /** A name, or for an item of a list its place. Absent for the section itself. */
  item?: string | number;
  line: number;
  tree: Tree;
}

/**
 * Puts the user's comments from `written` into `text`, each above the entry that it stood on or above, or above that
 * entry's section if the entry is gone. `respelt` is `written` as we would write it, which `text` can be compared with.
 */
export function withCommentsOf(written: string, respelt: string, text: string): string {
  const ours = new Set(respelt.split('\n'));
  const comments = yamlAnnotations(written).filter(
    (it) => it.text.startsWith('#') && !ours.has(it.text) && !it.text.startsWith('# Written by ipd'),
  );
  if (comments.length === 0) return text;
  const [before, same, after] = [written, respelt, text].map(anchorsOf);
  const identity = ({ section, item, tree }: Anchor): string =>
    JSON.stringify([section, typeof item === 'number' ? plainData(tree) : item]);
  const lineOf = new Map(after.map((anchor) => [identity(anchor), anchor.line]));
  const sourceLines = written.split('\n');
  const lines = text.split('\n').map((line) => [line]);
  for (const { text: comment, line } of comments) {
    const standsAlone = sourceLines[line - 1].trimStart().startsWith('#');
    const anchor = standsAlone ? before.find((it) => it.line > line) : before.findLast((it) => it.line <= line);
    const twin = same.find(({ section, item }) => section === anchor?.section && item === anchor.item);
    const section = after.find((it) => it.section === anchor?.section);
    const target = lines[((twin && lineOf.get(identity(twin))) ?? section?.line ?? lines.length) - 1];
    target.splice(-1, 0, (/^ */.exec(target.at(-1) ?? '')?.[0] ?? '') + comment);
  }
  return lines.flat().join('\n');
}

function anchorsOf(text: string): Anchor[] {
  return entriesOf(readYaml(text, 'layout')).flatMap(([section, tree]) => {
    const items: [string | number, Tree][] = Array.isArray(tree.content)
      ? [...tree.content.entries()]
      : entriesOf(tree);
    return [[undefined, tree] as const, ...items].map(([item, child]) => ({
      section,
      item,
      line: child.location.line ?? 1,
      tree: child,
    }));
  });
}
