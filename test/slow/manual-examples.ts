// Runs the examples of every page of the manual. `npm test` runs those of one page.
import { exampleFaults, manualPages } from '../support/manual.js';

const faults = manualPages().flatMap(exampleFaults);
console.log(faults.join('\n') || 'Every example of the manual runs.');
if (faults.length > 0) process.exitCode = 1;
