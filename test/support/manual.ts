// The tag of a fenced block says what the tests do with it, in the order of the page:
//   file=NAME, append=NAME  It is that file, or more of it.
//   edit=NAME               In that file, the text of its `-` lines is replaced by that of its `+` lines.
//   run                     Each `ipd` line must exit 0, or as a comment such as `# exits 1` says.
//   prints                  The last `run` block printed each of its lines. `…` stands for any text.
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runBuiltIpd } from './built.js';
import { projectRoot, scratchFolder } from './outside.js';

/** The walk from an empty folder to a panel. */
export const WALK = 'docs/guide/getting-started.md';

/** The README and each page of docs/, with its fenced blocks. */
export function manualPages() {
  const docs = readdirSync(join(projectRoot, 'docs'), { recursive: true, encoding: 'utf8' });
  const paths = ['README.md', ...docs.map((name) => `docs/${name.replaceAll('\\', '/')}`).sort()];
  return paths.filter((path) => path.endsWith('.md')).map((path) => manualPage(path));
}

export function manualPage(path, root = projectRoot) {
  const text = readFileSync(join(root, path), 'utf8');
  const blocks = [...text.matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm)];
  return { path, text, blocks: blocks.map(([, language, tag, code]) => ({ language, tag, code })) };
}

/** The arguments of each `ipd` line of a shell block. */
export function ipdLines(code) {
  return commands(code).map(({ args }) => args);
}

function commands(code) {
  const lines = [...code.replaceAll('\\\n', ' ').matchAll(/^(?:\$ )?(?:npx )?ipd (.*?)( +(?:#|\||&&|>) .*)?$/gm)];
  return lines.map(([, line, rest = '']) => ({
    args: line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2')),
    exits: Number(/# exits (\d)/.exec(rest)?.[1] ?? 0),
  }));
}

const squeezed = (text) => text.replace(/ +/g, ' ').trim();

/** Follows a page in a folder, and throws at the first step that does not go as the page says. */
export function followPage({ path, blocks }, folder, ipd = runBuiltIpd) {
  const require = (holds, fault) => {
    if (!holds) throw new Error(`${path}: ${fault}`);
  };
  let printed = '';
  const actions = {
    file: (code, name) => writeFileSync(join(folder, name), code),
    append: (code, name) => appendFileSync(join(folder, name), code),
    edit(code, name) {
      const [before, after] = [/^-(.*)$/gm, /^\+(.*)$/gm].map((sign) =>
        [...code.matchAll(sign)].map(([, line]) => line).join('\n'),
      );
      const pieces = readFileSync(join(folder, name), 'utf8').split(before);
      require(pieces.length === 2, `${name} does not hold this once:\n${before}`);
      writeFileSync(join(folder, name), pieces.join(after));
    },
    run(code) {
      printed = '';
      for (const { args, exits } of commands(code)) {
        const { status, stdout, stderr } = ipd(args, folder);
        require(status === exits, `ipd ${args.join(' ')} exits ${status}, not ${exits}\n${stderr}`);
        printed += stdout + stderr;
      }
    },
    prints(code) {
      for (const line of code.split('\n')) {
        const pieces = line.split('…').map((piece) => squeezed(piece).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
        require(new RegExp(pieces.join('.*')).test(squeezed(printed)), `"${line}" is not in\n${printed}`);
      }
    },
  };
  for (const { tag, code } of blocks.filter(({ tag }) => tag)) {
    const [action, name] = tag.split('=');
    require(action in actions, `a block has the unknown tag ${tag}`);
    actions[action](code, name);
  }
}

/** Follows a page as in a checkout, beside examples/ and out/. */
export function followInCheckout(page) {
  if (!page.blocks.some(({ tag }) => tag === 'run')) return;
  const folder = scratchFolder();
  for (const name of ['examples', 'out']) cpSync(join(projectRoot, name), join(folder, name), { recursive: true });
  followPage(page, folder);
}
