#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { launch } from '../node/launch.js';
import { packageManifest } from '../node/package-path.js';

/** From scripts/build.mjs. */
declare const V8_TUNING: { version: string; flags: string };

if (process.versions.v8.startsWith(V8_TUNING.version)) setFlagsFromString(V8_TUNING.flags);

// Scripts ask for the version often, and loading the commands would take half as long again.
if (process.argv.length === 3 && process.argv[2] === '--version') console.log(packageManifest().version);
else await launch('command');
