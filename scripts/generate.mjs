// Makes the git-ignored `*.generated.ts` modules, which the type check, the tests and the bundle all need.
import { readdirSync } from 'node:fs';

// In alphabetical order, which puts the kernel before the web page that embeds it.
const generators = readdirSync(new URL('.', import.meta.url)).filter((name) => /^build-.+\.mjs$/.test(name));
for (const name of generators.sort()) await import(`./${name}`);
