#!/usr/bin/env node
import { packageManifest } from '../node/package-path.js';

// Scripts ask for the version often, and loading the commands would take half as long again.
if (process.argv.length === 3 && process.argv[2] === '--version') console.log(packageManifest().version);
else await import('./program.js');
