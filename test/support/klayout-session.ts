// KLayout takes two seconds to start, so each process keeps one running. Tests are synchronous, so the two talk by files.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, scratchFile, scratchFolder } from './outside.js';

const POLL_MS = 20;

let session: { folder: string; jobs: number } | undefined;

const scriptPath = (name) => join(projectRoot, 'test', 'support', 'klayout', name);

function startSession() {
  const folder = scratchFolder();
  // The shell tells of a crash, which a process that is waiting here would not hear of.
  const command = 'klayout -b -r "$0" -rd "jobs=$1" > "$1/log" 2>&1; mv "$1/log" "$1/ended"';
  const child = spawn('sh', ['-c', command, scriptPath('session.rb'), folder], { stdio: ['pipe', 'ignore', 'ignore'] });
  child.unref();
  child.stdin.unref();
  return { folder, jobs: 0 };
}

/** Runs a script of test/support/klayout/ with `$list` naming a JSON file of the jobs, and returns what it prints. */
export function runKlayout(script, jobs) {
  session ??= startSession();
  const [stem, ended] = [String(session.jobs++), 'ended'].map((name) => join(session.folder, name));
  writeFileSync(stem, JSON.stringify([scriptPath(script), scratchFile('jobs.json', JSON.stringify(jobs))]));
  renameSync(stem, `${stem}.job`);
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  while (!existsSync(`${stem}.json`)) {
    if (existsSync(ended)) {
      session = undefined;
      throw new Error(`KLayout ended: ${readFileSync(ended, 'utf8').slice(-2000)}`);
    }
    Atomics.wait(neverSet, 0, 0, POLL_MS);
  }
  const { output, error } = JSON.parse(readFileSync(`${stem}.json`, 'utf8'));
  if (error) throw new Error(`KLayout failed: ${error}\n${output.slice(-2000)}`);
  return output;
}
