import { fileURLToPath } from 'node:url';

/** The folder of the Python files. The build copies it to the same place beside every chunk. */
export const PYTHON_FOLDER = fileURLToPath(new URL('./python', import.meta.url));
