import { isAbsolute, relative, sep } from 'node:path';
import type { Position } from '../core/errors.ts';
import { schemeOf } from '../core/scheme.ts';

/** The first of `positions` that is a file under `root`, as GitHub names it: from the root, with slashes. */
export function repositoryPosition(
  root: string,
  positions: (Position | undefined)[],
): Required<Position> | undefined {
  for (const position of positions) {
    // Such as <stdin> or a URL.
    if (!position?.file || /^<.*>/.test(position.file) || schemeOf(position.file)) continue;
    const path = relative(root, position.file);
    const steps = path.split(sep);
    if (path && steps[0] !== '..' && !isAbsolute(path)) {
      return { file: steps.join('/'), line: Math.max(position.line ?? 1, 1) };
    }
  }
  return undefined;
}
