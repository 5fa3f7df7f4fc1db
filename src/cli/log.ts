import type { LogFields, Logger } from '../core/logger.ts';
import { printable } from '../core/printable.ts';
import { productVersion } from '../core/product.ts';

export type Level = 'debug' | 'info' | 'warn' | 'error';

export interface LogMode {
  debug: boolean;
  json: boolean;
}

export interface MaskingLogger extends Logger {
  /** Hides the masked secrets in text that is shown by other means. */
  redact(text: string): string;
}

/** Hands each entry to `emit` with its secrets already hidden. */
export function maskingLogger(
  emit: (level: Level, message: string, fields: LogFields) => void,
): MaskingLogger {
  let secrets: string[] = [];
  const redact = (text: string): string =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  const at =
    (level: Level) =>
    (message: string, fields: LogFields = {}): void => {
      const shown: LogFields = {};
      for (const key in fields) {
        const value = fields[key];
        if (value !== undefined) shown[key] = typeof value === 'string' ? redact(value) : value;
      }
      emit(level, redact(message), shown);
    };
  return {
    debug: at('debug'),
    info: at('info'),
    warn: at('warn'),
    error: at('error'),
    redact,
    mask(secret) {
      // Longest first, or a secret that holds another would be left half shown.
      if (secret.trim()) secrets = [...secrets, secret.trim()].sort((a, b) => b.length - a.length);
    },
  };
}

export function createLogger(mode: LogMode, write: (line: string) => void, module = 'aicr'): MaskingLogger {
  const format = mode.json ? jsonLine : mode.debug ? debugLine : plainLine;
  return maskingLogger((level, message, fields) => {
    if (level !== 'debug' || mode.debug) write(`${format(level, message, fields, module)}\n`);
  });
}

/** The message, then ` key=value` for each field. Further lines are indented, so none passes for an entry. */
export function entryText(message: string, fields: LogFields): string {
  const pairs = Object.entries(fields).map(
    ([key, value]) => ` ${key}=${/^[^\s"]+$/.test(String(value)) ? String(value) : JSON.stringify(value)}`,
  );
  return (message + pairs.join('')).split('\n').map(printable).join('\n  ');
}

function plainLine(level: Level, message: string, fields: LogFields): string {
  const prefix = { debug: '', info: '', warn: 'warning: ', error: 'error: ' }[level];
  return prefix + entryText(message, fields);
}

function debugLine(level: Level, message: string, fields: LogFields): string {
  return `${new Date().toISOString()} ${level.toUpperCase()} ${entryText(message, fields)}`;
}

function jsonLine(level: Level, msg: string, fields: LogFields, module: string): string {
  const entry: LogFields = {
    time: new Date().toISOString(),
    level: level.toUpperCase(),
    msg,
    module,
    version: productVersion,
  };
  // Our keys come first, and no field replaces them. Spreading is too slow for a line on each request.
  for (const key in fields) if (!Object.hasOwn(entry, key)) entry[key] = fields[key];
  // JSON's own escapes keep the text exact.
  return printable(JSON.stringify(entry).replaceAll('##[', '#\\u0023['));
}
