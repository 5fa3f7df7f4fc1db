/** GitHub refuses a body over 65,536 characters, and does not say what a character is. */
export const maxBodyBytes = 60_000;

export interface BodyParts {
  marker: string;
  /** Markdown, most important first. A function is told how many bytes are left for it. */
  sections: (string | ((maxBytes: number) => string))[];
  /** The last line before the footer, which is never left out: see `signatureOf`. */
  signature?: string;
  /** The run that wrote it: see `runUrl`. */
  runUrl?: string;
}

export const markerStart = '<!-- aicr-actions ';

const footerStart = '\n\n<!-- aicr-actions footer -->\n';
const leftOut = '\n\n**Some sections were left out to fit the size limit.**';

/** A hidden line that tells our comment, issue or pull request from all others, whatever its keys hold. */
export function markerFor(...keys: string[]): string {
  const encode = (key: string): string =>
    Buffer.from(key)
      .toString('latin1')
      .replace(/[^\w.-]|(?<=-)-/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return `${markerStart}${keys.map(encode).join('/')} -->`;
}

/** Only at the very start, which a quotation of our text is not. */
export function hasMarker(body: string | null | undefined, marker: string): boolean {
  return body?.startsWith(marker) ?? false;
}

/** Whether one of our hidden lines holds `state`. Foreign text can spell it too, but only within a line. */
export function hasState(body: string | null | undefined, state: string): boolean {
  return !state || (body ?? '').split('\n').some((line) => line.startsWith('<!--') && line.includes(state));
}

/** The marker, the sections up to the first that does not fit, and a link to the run. */
export function buildBody({ marker, sections, signature, runUrl }: BodyParts): string {
  const link = runUrl ? `${footerStart}<sub>From [this run](${runUrl}) of aicr-actions.</sub>` : '';
  const footer = (signature ? `\n\n${signature}` : '') + link;
  let body = marker;
  for (const section of sections) {
    const room = maxBodyBytes - Buffer.byteLength(`${body}\n\n${leftOut}${footer}`);
    const text = (typeof section === 'string' ? section : section(room)).trimEnd();
    if (Buffer.byteLength(text) > room) return body + leftOut + footer;
    if (text) body += `\n\n${text}`;
  }
  return body + footer;
}

/** Whether two bodies say the same. The link to the run differs every time, and is no change. */
export function sameBody(a: string | null | undefined, b: string): boolean {
  return contentOf(a) === contentOf(b);
}

/** The hidden line that ends a body, if one does. */
export function signatureOf(body: string | null | undefined): string | undefined {
  const last = contentOf(body).split('\n').at(-1);
  return last?.startsWith(markerStart) ? last : undefined;
}

function contentOf(body: string | null | undefined): string {
  const text = (body ?? '').replaceAll('\r\n', '\n');
  const end = text.lastIndexOf(footerStart);
  return (end < 0 ? text : text.slice(0, end)).trimEnd();
}

/** The page of the workflow run that this process is part of, if any. */
export function runUrl(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: repository, GITHUB_RUN_ID: id } = env;
  return server && repository && id ? `${server}/${repository}/actions/runs/${id}` : undefined;
}
