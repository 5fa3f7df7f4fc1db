import { setEntry } from '../documents/value.ts';
import { redactValue } from './redact.ts';

/** Reads `/proc/cmdline`. As in the kernel, double quotes keep a value with spaces together. */
export function parseKernelCommandLine(text: string): Record<string, string> {
  const parameters: Record<string, string> = {};
  for (const word of text.match(/(?:[^\s"]|"[^"]*"?)+/g) ?? []) {
    const [name = '', ...rest] = word.replaceAll('"', '').split('=');
    // The root device differs between machines that are otherwise the same.
    if (name === '' || name === 'root') continue;
    setEntry(parameters, redactValue('', name), redactValue(name, rest.join('=').trim()));
  }
  return parameters;
}

/** Reads `/proc/modules`. */
export function parseModules(text: string): Record<string, boolean> {
  return Object.fromEntries(linesOf(text).map((line) => [line.replace(/\s.*/, ''), true]));
}

/** Reads `/etc/os-release`, whose lines are shell assignments. Empty values are left out. */
export function parseOsRelease(text: string): Record<string, string> {
  const variables: Record<string, string> = {};
  for (const line of linesOf(text)) {
    const [, name, assigned = ''] = /^(\w+)\s*=\s*(.*)$/s.exec(line) ?? [];
    const value = unquote(assigned);
    if (name && value) setEntry(variables, name, value);
  }
  return variables;
}

function unquote(value: string): string {
  const [, double, single] = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)')\s*(?:#.*)?$/.exec(value) ?? [];
  return (
    single ??
    double?.replace(/\\([$"\\`])/g, '$1') ??
    value
      .replace(/\s#.*/, '')
      .trim()
      .replace(/^["']|["']$/g, '')
  );
}

/** Network settings differ by interface and hold keys; reading the last two makes the kernel act. */
const skippedSysctls = /^\/proc\/sys\/(?:net|dev\/cdrom|vm\/stat_refresh|fs\/binfmt_misc)(?:\/|$)/;

export function isRecordedSysctl(path: string): boolean {
  return !skippedSysctls.test(path);
}

/** Reads the files of `/proc/sys`, given by path. A file that is a table gives a reading for each row. */
export function parseSysctls(files: Iterable<[path: string, text: string]>): Record<string, string> {
  const settings: Record<string, string> = {};
  for (const [path, text] of files) {
    if (!isRecordedSysctl(path)) continue;
    const name = path.slice(path.lastIndexOf('/') + 1);
    const lines = linesOf(text);
    const rows = lines.map((line) => line.split(/\s+/));
    if (rows.length > 1 && rows.every((row) => row.length > 1)) {
      for (const [first = '', ...rest] of rows) {
        setEntry(settings, `${path}/${first}`, redactValue(`${name} ${first}`, rest.join(' ')));
      }
    } else {
      setEntry(settings, path, redactValue(name, lines.join('\n')));
    }
  }
  return settings;
}

/** Reads `/etc/hostname`. */
export function parseHostName(text: string): string {
  return linesOf(text)[0] ?? '';
}

function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
}
