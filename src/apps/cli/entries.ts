// What dist/compiled.js holds. Each part loads only when it is asked for.

export const command = (): Promise<unknown> => import('./program.js');
export const worker = (): Promise<unknown> => import('../node/worker.js');
