export function environmentVariable(name: string): string | undefined {
  const value = process.env[name];
  return value === '' ? undefined : value;
}

/** Tells the user of something that is no error. A program can listen with `process.on('warning')`. */
export function warn(message: string): void {
  process.emitWarning(message, 'KindlingWarning');
}
