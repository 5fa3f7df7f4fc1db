import { zipSync, type Zippable } from 'fflate';
import type { BundleFile } from '../../bundle/files.ts';

const unix = 3;
const modes = { folder: 0o040755, executable: 0o100755, plain: 0o100644 };
const dosFolder = 0x10;

/** The same files give the same bytes: fflate, unlike Node's zlib, deflates alike everywhere. */
export function zipFiles(files: readonly BundleFile[]): Uint8Array {
  const entries: Zippable = {};
  for (const { path, content, executable } of files) {
    for (const { index } of path.matchAll(/\//g)) {
      const attrs = (modes.folder << 16) | dosFolder;
      entries[path.slice(0, index + 1)] ??= [new Uint8Array(), { level: 0, attrs }];
    }
    entries[path] = [Buffer.from(content), { attrs: (executable ? modes.executable : modes.plain) << 16 }];
  }
  // A zip holds local time, so a local date is the same in every time zone.
  return zipSync(entries, { os: unix, mtime: new Date(1980, 0, 2, 12) });
}
