import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FIND_PYSPARK =
  'import importlib.util, sys; sys.exit(not importlib.util.find_spec("pyspark"))';

/** Gives the path of a Python that has PySpark, which it installs the first time. */
export function installPySpark(requirement = 'pyspark==4.1.*', folder = 'venv'): string {
  const environment = fileURLToPath(new URL(`../../.oracle/${folder}`, import.meta.url));
  const isWindows = process.platform === 'win32';
  const python = join(environment, isWindows ? 'Scripts/python.exe' : 'bin/python');
  if (spawnSync(python, ['-c', FIND_PYSPARK]).status === 0) return python;

  console.error(`Installing ${requirement} into ${environment}`);
  execFileSync(isWindows ? 'python' : 'python3', ['-m', 'venv', environment], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', requirement], { stdio: 'inherit' });
  return python;
}
