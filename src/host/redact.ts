export const redacted = '[redacted]';

/** How the tokens of GitHub, GitLab, NGC, Hugging Face, OpenAI, Slack and Google begin, as part of a pattern. */
export const tokenPrefix = '(?:gh[pousr]_|github_pat_|glpat-|nvapi-|hf_|sk-|xox[a-z]-|AIza)';

const secretWord =
  /pass(?:word|wd|phrase)|secret|token|credential|(?:api|access|private|auth|license|encryption|signing|master)key|^(?:db|ssh|root|admin|user|proxy|smtp|key|store)?(?:pass|pwd|pw)$|^(?:psk|pat|keys?|auth|creds|sig|signature|cookie|dsn|jwt|bearer)$/;

/** Names that tell where a secret is, or how it is used: `--tls-private-key-file`. */
const harmlessEnding = /^(?:file|path|dir|config|mode|ttl|timeout|type|enabled?)$/;

export function isSecretName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/[a-z]+/g);
  if (!words || harmlessEnding.test(words.at(-1) ?? '')) return false;
  // Whoever has the address of a webhook may post to it.
  return (
    words.some((word) => secretWord.test(word)) ||
    /(?:authorization|webhook(?:ur[li])?)$/.test(words.join(''))
  );
}

/** The value of a variable or parameter as it may be stored. */
export function redactValue(name: string, value: string): string {
  return isSecretName(name) && !isSwitch(value) ? redacted : redactText(value);
}

/**
 * Hides `NAME=secret`, `--name secret`, `Name: secret` and credentials in URLs. systemd prints
 * arguments unquoted, so a secret is taken to run up to the next `--flag`.
 */
export function redactText(text: string): string {
  return text
    .split(/(?<=\s)(?=--[a-z])/i)
    .map(redactArgument)
    .join('');
}

function redactArgument(argument: string): string {
  const text = argument.replace(/\S+/g, redactUserInfo);
  for (const match of text.matchAll(/(?<![\w.-])([\w.-]+)(=|["']?: +|":| +)/g)) {
    const [lead, name = '', separator = ''] = match;
    if (!isSecretName(name) || (separator.startsWith(' ') && !/^-|^Bearer$/.test(name))) continue;
    const start = match.index + lead.length;
    const value = text.slice(start).trimEnd();
    if (!isSwitch(value)) return text.slice(0, start) + redacted + text.slice(start + value.length);
  }
  return text;
}

function redactUserInfo(word: string): string {
  const end = word.lastIndexOf('@');
  if (end < 0 || /^@sha\d+:/.test(word.slice(end))) return word;
  const scheme = word.indexOf('://');
  const hasScheme = scheme >= 0 && scheme < end;
  const start = hasScheme ? scheme + 3 : (/^[\w.-]+=/.exec(word)?.[0].length ?? 0);
  const userInfo = word.slice(start, end);
  // Proxies and iSCSI targets are often written with no scheme, and a token may stand alone before the @.
  const isCredential = userInfo.includes(':') || (hasScheme && !userInfo.includes('/'));
  return isCredential ? word.slice(0, start) + redacted + word.slice(end) : word;
}

function isSwitch(value: string): boolean {
  return /^(?:|true|false|yes|no|on|off|0|1)$/i.test(value);
}
