import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './outside.js';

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
