/** The extensions by which a file's name announces its compression. */

export type FileCompression = 'gzip' | 'deflate' | 'zstd' | 'bzip2' | 'xz' | 'lz4' | 'snappy';

const COMPRESSIONS = new Map<string, FileCompression>([
  ['gz', 'gzip'],
  ['gzip', 'gzip'],
  ['deflate', 'deflate'],
  ['zst', 'zstd'],
  ['zstd', 'zstd'],
  ['bz2', 'bzip2'],
  ['xz', 'xz'],
  ['lz4', 'lz4'],
  ['snappy', 'snappy'],
]);

/** In lower case, and empty where there is none. */
export function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
}

export function compressionOfName(name: string): FileCompression | undefined {
  return COMPRESSIONS.get(extensionOf(name));
}

export function withoutCompression(name: string): string {
  return compressionOfName(name) ? name.slice(0, name.lastIndexOf('.')) : name;
}
