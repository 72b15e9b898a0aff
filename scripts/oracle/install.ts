import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const REQUIREMENT = 'pyspark==4.1.*';
const ENVIRONMENT = fileURLToPath(new URL('../../.oracle/venv', import.meta.url));
const FIND_PYSPARK =
  'import importlib.util, sys; sys.exit(not importlib.util.find_spec("pyspark"))';

/** Gives the path of a Python that has PySpark, which it installs the first time. */
export function installPySpark(): string {
  const isWindows = process.platform === 'win32';
  const python = join(ENVIRONMENT, isWindows ? 'Scripts/python.exe' : 'bin/python');
  if (spawnSync(python, ['-c', FIND_PYSPARK]).status === 0) return python;

  console.error(`Installing ${REQUIREMENT} into ${ENVIRONMENT}`);
  execFileSync(isWindows ? 'python' : 'python3', ['-m', 'venv', ENVIRONMENT], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', REQUIREMENT], { stdio: 'inherit' });
  return python;
}
