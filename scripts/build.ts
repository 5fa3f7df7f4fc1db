import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { builtFiles, executable, root, serverExecutable } from './built-files.ts';

// `--out DIR` stands in for the repository's root: the bundle goes to DIR/dist.
const out = resolve(parseArgs({ options: { out: { type: 'string' } } }).values.out ?? root);

const files = await builtFiles();
rmSync(join(out, 'dist'), { recursive: true, force: true });
for (const [path, content] of files) {
  mkdirSync(dirname(join(out, path)), { recursive: true });
  writeFileSync(join(out, path), content, {
    mode: [executable, serverExecutable].includes(path) ? 0o755 : 0o644,
  });
}
