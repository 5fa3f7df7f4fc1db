import { encodeWarnings } from '../warnings.ts';
import type { Built } from './job.ts';

export function bundleHeaders({
  files,
  bytes,
  milliseconds,
  digest,
  warnings,
}: Built): Record<string, string> {
  return {
    'content-type': 'application/zip',
    'content-disposition': 'attachment; filename="bundles.zip"',
    'x-bundle-files': String(files),
    'x-bundle-size': String(bytes),
    'x-bundle-duration': `${milliseconds.toFixed(3)}ms`,
    'x-bundle-digest': digest,
    'x-bundle-warning-count': String(warnings.length),
    'x-bundle-warnings': encodeWarnings(warnings),
  };
}
