// Run by solver.bench.ts as a process of its own, so that the time is a cold one and the memory is the solver's.
import { readFileSync } from 'node:fs';
import { extract } from '../../src/em/extract.js';

const { pdk, conductors, ports } = JSON.parse(readFileSync(0, 'utf8'));
const start = performance.now();
const extraction = extract(pdk, conductors, ports);
extraction.sweep(Array.from({ length: 101 }, (_, index) => 1e8 + index * 5.9e7));
const seconds = (performance.now() - start) / 1000;
console.log(
  JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024, unknowns: extraction.unknowns }),
);
