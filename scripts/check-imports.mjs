// Fails when an import in src/ runs against the order of the folders, closes a cycle, or brings Node into the core.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A folder may import from itself and from those before it. */
const ORDER =
  `base geometry numeric input pdk layout gds rf em devices design circuit document floorplan padframe place route compact pnr
  eco verify finish export optimise synth report flow apps/node apps/cli apps/web index.ts`.split(/\s+/);
const MAY_USE_NODE = ['apps/node', 'apps/cli', 'index.ts'];
const IMPORT = /^(?:import|export)( type\b)?[^;'"`=(]*?(?:\bfrom )?'([^']+)';|\bimport\('([^']+)'\)/gm;

const source = process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url));
const files = readdirSync(source, { recursive: true })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts') && !path.endsWith('.generated.ts'));
const importsByFile = new Map(files.map((file) => [file, importsOf(file)]));

const faults = [...files.flatMap(directionFaults), ...cycles()];
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`Imports run one way in ${files.length} files.`);

function importsOf(file) {
  return [...readFileSync(join(source, file), 'utf8').matchAll(IMPORT)].map(([, typeOnly, eager, lazy]) => {
    const name = eager ?? lazy;
    const target = name.startsWith('.') ? posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts') : undefined;
    return { name, target, typeOnly };
  });
}

function folderOf(file) {
  return ORDER.find((folder) => file === folder || file.startsWith(`${folder}/`));
}

function directionFaults(file) {
  const folder = folderOf(file);
  if (!folder) return [`${file}: give its folder a place in scripts/check-imports.mjs`];
  return importsByFile.get(file).flatMap(({ name, target, typeOnly }) => {
    if (!target)
      return isBuiltin(name) && !MAY_USE_NODE.includes(folder) ? [`${file}: ${name} is not in a browser`] : [];
    const targetFolder = folderOf(target);
    if (ORDER.indexOf(targetFolder) > ORDER.indexOf(folder)) return [`${file}: ${folder} may not import ${target}`];
    const bringsNode = !typeOnly && MAY_USE_NODE.includes(targetFolder) && !MAY_USE_NODE.includes(folder);
    return bringsNode ? [`${file}: ${target} does not run in a browser`] : [];
  });
}

function cycles() {
  const finished = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) return [`cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`];
    if (finished.has(file)) return [];
    const imports = (importsByFile.get(file) ?? []).filter(({ target, typeOnly }) => target && !typeOnly);
    const found = imports.flatMap(({ target }) => visit(target, [...trail, file]));
    finished.add(file);
    return found;
  };
  return files.flatMap((file) => visit(file, []));
}
