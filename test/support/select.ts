import { readdirSync } from 'node:fs';

/** The names of a folder's scripts that end in a suffix: those given on the command line, or else all. */
export function selectedScripts(folder, suffix, asked = process.argv.slice(2)) {
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(suffix))
    .map((file) => file.slice(0, -suffix.length))
    .sort();
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown) {
    console.error(`There is no "${unknown}". Choose from: ${names.join(', ')}`);
    process.exit(2);
  }
  return asked.length > 0 ? asked : names;
}
