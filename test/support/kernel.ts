/** A global setup, so that no test runs a WebAssembly kernel that is older than its source. */
export default async function compileKernel() {
  await import('../../scripts/build-kernel.mjs');
}
