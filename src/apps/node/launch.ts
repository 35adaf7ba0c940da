import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { packagePath } from './package-path.js';

/**
 * Runs a part of dist/compiled.js from the bytecode that scripts/build.mjs stored, which Node 20 cannot do for a module.
 * Another version of Node refuses that bytecode, and compiles the source.
 */
export function launch(entry: 'command' | 'worker'): Promise<unknown> {
  const [filename, cache] = ['compiled.js', 'compiled.bytecode'].map((name) => packagePath('dist', name));
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const load = new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext();
  return load(createRequire(filename), pathToFileURL(filename).href)[entry]();
}
