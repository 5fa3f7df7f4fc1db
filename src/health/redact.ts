import { redacted, redactText, tokenPrefix } from '../host/redact.ts';

/** Secrets that are known by their shape: JWTs, vendors' keys, and the lines of a PEM key. */
const bareSecret = new RegExp(
  String.raw`\beyJ[\w-]{8,}\.[\w-]+\.[\w-]*|\b${tokenPrefix}[\w-]{20,}|\bA[KS]IA[A-Z\d]{16}\b|^[A-Za-z\d+/]{60,}={0,2}$`,
  'g',
);

/** For what a container wrote: its log, and its termination message in a condition. */
export function redactOutput(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line) => redactText(line.replace(bareSecret, redacted)))
    .join('\n');
}
