/** nginx, by default, refuses an answer whose headers are over 4 KiB. */
const maxWarningsLength = 2048;

/** A JSON list in printable ASCII, of as many as fit. */
export function encodeWarnings(warnings: readonly string[], maxWarningLength = 300): string {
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
