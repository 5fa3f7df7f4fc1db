import { isMap, type Value } from '../documents/value.ts';
import { isSecretName, redacted, redactText, tokenPrefix } from '../host/redact.ts';
import { clip, counted } from '../report/phrases.ts';

/** Well-known kinds of token, whatever key they stand under. */
const tokenShape = new RegExp(
  String.raw`-----BEGIN|\b(?:${tokenPrefix}|A[KS]IA|eyJ)[\w-]{12}|hooks\.slack\.com`,
);

/** Kubernetes calls the name of a label or taint a key. */
const labelKeys = /(?:tolerations|taints|match(?:Expressions|Fields))\.key$|topologyKey$/i;

/** Whether what stands under these keys may be a secret. */
export function isSecretPlace(keys: readonly string[]): boolean {
  return (labelKeys.test(keys.join('.')) ? keys.slice(0, -1) : keys).some(isSecretName);
}

/** A value on one short line that is safe to publish. */
export function showValue(value: Value, isSecret: boolean): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (isMap(value)) return Object.keys(value).length ? '(a map)' : '{}';
  if (Array.isArray(value) && !value.length) return '[]';
  if (isSecret) return redacted;
  if (Array.isArray(value)) {
    // In a list of arguments, a secret follows its flag.
    const line = value.filter((item) => typeof item === 'string').join(' ');
    if (redactText(line) !== line) return redacted;
    return clip(`[${value.map((item) => showValue(item, false)).join(', ')}]`, 200);
  }
  return typeof value === 'string' ? showText(value) : String(value);
}

function showText(text: string): string {
  // A whole file can hold a secret in any syntax.
  if (text.includes('\n')) return `(text of ${counted(text.trimEnd().split('\n').length, 'line')})`;
  if (tokenShape.test(text) || looksRandom(text)) return redacted;
  const safe = clip(redactText(text), 200);
  // Quotes tell the text "1" from the number.
  return /^(?:|true|false|null|-?\d+(?:\.\d+)?|\s.*|.*\s)$/.test(safe) ? JSON.stringify(safe) : safe;
}

function looksRandom(text: string): boolean {
  const words = text.match(/[A-Za-z\d+]{24,}/g) ?? [];
  return words.some((word) => [/[a-z]/, /[A-Z]/, /\d/].every((kind) => kind.test(word)));
}
