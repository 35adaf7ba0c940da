import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runBuiltIpd } from './built.js';
import { projectRoot, scratchFolder } from './outside.js';

/** The README and each page of docs/, with its fenced blocks. */
export function manualPages() {
  const docs = readdirSync(join(projectRoot, 'docs'), { recursive: true, encoding: 'utf8' });
  const paths = ['README.md', ...docs.map((name) => `docs/${name.replaceAll('\\', '/')}`).sort()];
  return paths
    .filter((path) => path.endsWith('.md'))
    .map((path) => {
      const text = readFileSync(join(projectRoot, path), 'utf8');
      const blocks = [...text.matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm)];
      return { path, text, blocks: blocks.map(([, language, tag, code]) => ({ language, tag, code })) };
    });
}

/** The arguments of each `ipd` line of a shell block. */
export function ipdLines(code) {
  const lines = [...code.replaceAll('\\\n', ' ').matchAll(/^(?:\$ )?(?:npx )?ipd (.*?)(?: +(?:#|\||&&|>) .*)?$/gm)];
  return lines.map(([, line]) =>
    line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2')),
  );
}

/** Runs a page's blocks that are tagged `run`, beside those tagged `file=NAME`, and tells of each line that fails. */
export function exampleFaults({ path, blocks }) {
  const lines = blocks.filter(({ tag }) => tag === 'run').flatMap(({ code }) => ipdLines(code));
  if (lines.length === 0) return [];
  const folder = scratchFolder();
  for (const name of ['examples', 'out']) cpSync(join(projectRoot, name), join(folder, name), { recursive: true });
  for (const { tag, code } of blocks) if (tag.startsWith('file=')) writeFileSync(join(folder, tag.slice(5)), code);
  return lines.flatMap((args) => {
    const { status, stderr } = runBuiltIpd(args, folder);
    return status === 0 ? [] : [`${path}: ipd ${args.join(' ')}\n${stderr}`];
  });
}
