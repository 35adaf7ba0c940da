// The manual's examples are run: one page here, and the others by `npm run validate manual-examples` and `npm run test:install`.
// Every `ipd` line, in the manual or in --help, must at least be accepted by the command line's parser.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { readYaml } from '../../src/input/yaml.js';
import { followInCheckout, followPage, ipdLines, manualPage, manualPages } from '../support/manual.js';
import { projectRoot, scratchFolder } from '../support/outside.js';

const modules = await Promise.all(
  readdirSync(join(projectRoot, 'src', 'apps', 'cli', 'commands')).map(async (file) => ({
    file,
    ...(await import(join(projectRoot, 'src', 'apps', 'cli', 'commands', file))),
  })),
);

/** Every command with its flags, but doing nothing. */
function idleProgram(writeOut = (_text) => {}) {
  const program = new Command('ipd').version('0').exitOverride().configureOutput({ writeOut, writeErr: writeOut });
  const exportGroup = program.command('export');
  for (const { file, register } of modules) register(file.startsWith('export-') ? exportGroup : program);
  const commands = [...program.commands, ...exportGroup.commands].filter((command) => command !== exportGroup);
  for (const command of commands) command.action(() => {});
  return { program, commands };
}

function usageFaults(code) {
  return ipdLines(code).flatMap((args) => {
    try {
      idleProgram().program.parse(args, { from: 'user' });
      return [];
    } catch (error) {
      return error.exitCode === 0 ? [] : [`ipd ${args.join(' ')}: ${error.message}`];
    }
  });
}

/** To a file, and to one of its headings if the link names one. */
function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#');
  const target = file ? join(projectRoot, dirname(page), file) : join(projectRoot, page);
  if (!existsSync(target)) return false;
  if (anchor === undefined) return true;
  const headings = [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading);
  return headings.some(
    (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-') === anchor,
  );
}

it('every command has examples in its help, and they parse', () => {
  let help = '';
  const { commands } = idleProgram((text) => {
    help += text;
  });
  for (const command of commands) {
    help = '';
    command.outputHelp();
    const examples = (help.split('Examples:')[1] ?? '').replace(/^ +/gm, '');
    expect(ipdLines(examples), command.name()).not.toEqual([]);
    expect(usageFaults(examples)).toEqual([]);
  }
});

describe.each(manualPages())('$path', ({ path, text, blocks }) => {
  it('has commands and YAML that parse, and links that lead somewhere', () => {
    expect(blocks.flatMap(({ language, code }) => (language === 'text' ? [] : usageFaults(code)))).toEqual([]);
    for (const { language, code } of blocks) if (language === 'yaml') readYaml(code, path);
    const links = [...text.matchAll(/\]\((?!\w+:)([^)\s]+)[^)]*\)/g)].map(([, link]) => link);
    expect(links.filter((link) => !leadsSomewhere(path, link))).toEqual([]);
  });
});

it("the command line's page has examples that run", () => {
  const page = manualPage('docs/reference/command-line.md');
  expect(page.blocks.map(({ tag }) => tag)).toContain('run');
  followInCheckout(page);
});

it.each([
  ['run', 'ipd pdk  # exits 1', 'exits 0, not 1'],
  ['prints', 'DRC … dirty', 'is not in'],
  ['edit=a.yaml', '-b: 2\n+b: 3', 'does not hold'],
  ['rnu', '', 'unknown tag'],
])('a page that is wrong in a block tagged %s fails', (tag, code, fault) => {
  const blocks = [
    { tag: 'file=a.yaml', code: 'a: 1' },
    { tag: 'run', code: 'ipd check a.gds' },
    { tag, code },
  ];
  const ipd = () => ({ status: 0, stdout: 'DRC   clean', stderr: '' });
  expect(() => followPage({ path: 'page.md', blocks }, scratchFolder(), ipd)).toThrow(fault);
});
