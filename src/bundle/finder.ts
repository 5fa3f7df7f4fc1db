import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { resolve } from 'node:path';

/** What stands at a path in the output folder. */
export type Found =
  | { type: 'nothing' }
  | { type: 'file'; content: Buffer; executable: boolean }
  | { type: 'obstacle'; path: string; what: string };

export type Find = (path: string) => Found;

/** Looks at every step of a path, so that no link is followed out of the folder. */
export function finder(folder: string): Find {
  const root = resolve(folder);
  const seen = new Map<string, Stats | undefined>();
  return (path) => {
    const steps = path.split('/');
    let stats: Stats | undefined;
    for (let depth = 1; depth <= steps.length; depth++) {
      const part = steps.slice(0, depth).join('/');
      if (!seen.has(part)) seen.set(part, lstatSync(`${root}/${part}`, { throwIfNoEntry: false }));
      stats = seen.get(part);
      if (!stats) return { type: 'nothing' };
      if (depth < steps.length ? !stats.isDirectory() : !stats.isFile()) {
        const what = stats.isSymbolicLink() ? 'a link' : stats.isDirectory() ? 'a folder' : 'a file';
        return { type: 'obstacle', path: part, what };
      }
    }
    const executable = ((stats?.mode ?? 0) & 0o100) !== 0;
    return { type: 'file', content: readFileSync(`${root}/${path}`), executable };
  };
}
