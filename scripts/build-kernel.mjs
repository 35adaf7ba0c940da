// Compiles the solver's WebAssembly kernel and embeds it in a module, so that it loads synchronously everywhere.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const inNumeric = (name) => new URL(`../src/numeric/${name}`, import.meta.url);

const source = ['eliminate.as', 'product.as'].map((name) => readFileSync(inNumeric(name), 'utf8')).join('\n');

const { error, stderr, binary } = await asc.compileString(source, {
  optimizeLevel: 3,
  runtime: 'stub',
  enable: ['simd'],
  noAssert: true,
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
writeFileSync(
  inNumeric('kernel.generated.ts'),
  `// Made by scripts/build-kernel.mjs.\nexport const KERNEL_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
