import type { Built } from './job.ts';

/** nginx, by default, refuses an answer whose headers are over 4 KiB. */
const maxWarningsLength = 2048;
const maxWarningLength = 300;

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

/** A JSON list in printable ASCII, of as many as fit. */
function encodeWarnings(warnings: readonly string[]): string {
  const items: string[] = [];
  for (const warning of warnings) {
    const short = warning.length > maxWarningLength ? `${warning.slice(0, maxWarningLength)}...` : warning;
    const item = JSON.stringify(short).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    if ([...items, item].join().length + 2 > maxWarningsLength) break;
    items.push(item);
  }
  return `[${items.join()}]`;
}
