import { OptionReader } from '../../src/functions/records/options.js';
import { settingsOf } from '../../src/settings/settings.js';
import { Files } from '../../src/storage/files.js';

/** Takes the properties of S3 without their `fs.s3a.`. */
export function filesWith(properties: Record<string, string> = {}): Files {
  const options = Object.entries(properties).map(([name, value]) => [`fs.s3a.${name}`, value]);
  return new Files(settingsOf(), new OptionReader(Object.fromEntries(options)));
}

export async function textOf(files: Files, file: { path: string; version?: string }) {
  return Buffer.from(await files.readAll(file)).toString();
}

export async function writeWhole(files: Files, path: string, ...chunks: (string | Uint8Array)[]) {
  const sink = await files.create(path);
  for (const chunk of chunks) await sink.write(Buffer.from(chunk));
  await sink.close();
}
