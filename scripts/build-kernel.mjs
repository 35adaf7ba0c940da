// Compiles the solver's WebAssembly kernel and embeds it in a module, so that it loads synchronously everywhere.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const inSource = (path) => new URL(`../src/${path}`, import.meta.url);

// As one file, since they share inlined functions and constants.
const source = ['numeric', 'em/solve']
  .flatMap((folder) =>
    readdirSync(inSource(folder))
      .sort()
      .map((name) => `${folder}/${name}`),
  )
  .filter((path) => path.endsWith('.as'))
  .map((path) => readFileSync(inSource(path), 'utf8'))
  .join('\n');
const options = { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], noAssert: true };
const hash = createHash('sha256').update(JSON.stringify([source, options]));
const heading = `// Made by scripts/build-kernel.mjs from ${hash.digest('hex')}.\n`;
const target = inSource('numeric/kernel.generated.ts');

if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(heading)) {
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr, binary } = await asc.compileString(source, options);
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  writeFileSync(
    target,
    `${heading}export const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
