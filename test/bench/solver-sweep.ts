// Run by release.bench.ts as a process of its own, so that the time is a cold one and the memory is the solver's.
import { readFileSync } from 'node:fs';
import { withThreads } from '../../src/apps/node/threads.js';
import { extract } from '../../src/em/extract.js';

const { pdk, conductors, ports } = JSON.parse(readFileSync(0, 'utf8'));
const start = performance.now();
const frequenciesHz = Array.from({ length: 101 }, (_, index) => 1e8 + index * 5.9e7);
withThreads(undefined, () => extract(pdk, conductors, ports).sweep(frequenciesHz));
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
