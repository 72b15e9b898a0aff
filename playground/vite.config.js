export default {
  // The page works from any folder of any static server.
  base: './',
  // As a module, the worker loads each file format only when it is needed.
  worker: { format: 'es' },
  build: { chunkSizeWarningLimit: 2000 },
};
