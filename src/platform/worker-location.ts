/** Where the build puts the script of worker threads: beside every other chunk. */
export const WORKER_LOCATION = new URL('./worker.js', import.meta.url);
