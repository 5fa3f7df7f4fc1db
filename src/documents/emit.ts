import { isMap } from './value.ts';

/**
 * Writes plain data as block YAML that versions 1.1 (Helm, Kubernetes) and 1.2 read alike: `on` and
 * `12:30` are quoted. A library's writer takes longer to warm up than the rest of a short command.
 */
export function toYaml(value: unknown): string {
  if (value === undefined) return '';
  let text = '';
  // The blank lines that end a `|+` block are content, so `...` marks where such a document ends.
  let openEnd = -1;

  /** `lead` comes before the first entry of a collection, and `gap` before anything else. */
  function write(item: unknown, indent: string, lead: string, gap: string): void {
    if (Array.isArray(item)) list(item, indent, lead, gap);
    else if (isMap(item)) map(item, indent, lead, gap);
    else if (typeof item !== 'string') text += `${gap}${wordFor(item)}\n`;
    else if (!item.includes('\n') || needsEscapes(item) || /^\s+$/.test(item))
      text += `${gap}${inline(item, !indent)}\n`;
    else if (!indent && /^\n* /.test(item)) text += `${quoted(item)}\n`;
    else {
      text += gap + literalBlock(item, indent || '  ');
      if (item.endsWith('\n\n')) openEnd = text.length;
    }
  }

  function list(items: readonly unknown[], indent: string, lead: string, gap: string): void {
    if (!items.length) text += `${gap}[]\n`;
    let before = lead;
    for (const item of items) {
      text += `${before}-`;
      write(item, `${indent}  `, ' ', ' ');
      before = indent;
    }
  }

  function map(entries: Record<string, unknown>, indent: string, lead: string, gap: string): void {
    const keys = Object.keys(entries).filter((key) => entries[key] !== undefined);
    if (!keys.length) text += `${gap}{}\n`;
    const inner = `${indent}  `;
    const below = `\n${inner}`;
    let before = lead;
    for (const key of keys) {
      const name = inline(key, !indent);
      const needsMark = key.includes('\n') || (name.length > 1024 && /^.{1025}/su.test(name));
      text += needsMark ? `${before}? ${name}\n${indent}:` : `${before}${name}:`;
      write(entries[key], inner, needsMark ? ' ' : below, ' ');
      before = indent;
    }
  }

  write(value, '', '', '');
  return openEnd === text.length ? `${text}...\n` : text;
}

function wordFor(value: unknown): string {
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (typeof value !== 'number') return 'null';
  if (Number.isNaN(value)) return '.nan';
  if (!Number.isFinite(value)) return value > 0 ? '.inf' : '-.inf';
  // YAML 1.1 wants a point in every float.
  return Object.is(value, -0) ? '-0.0' : String(value).replace(/^(-?\d)e/, '$1.e');
}

/** Controls other than the line feed, invisible characters and lone surrogates. */
const escaped =
  /[^\n -~\xA1-\u061B\u061D-\u200D\u2010-\u2027\u202F-\u2065\u206A-\uD7FF\uE000-\uFEFE\uFF00-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** A document is often printed in a job, whose runner obeys these. */
const workflowCommand = /##\[|^[^\S\n]*::[a-z][\w-]*(?: |::)/im;

const needsEscapes = (text: string): boolean => escaped.test(text) || workflowCommand.test(text);

const syntax = /^(?:[ ,[\]{}#&*!|>'"%@`]|[-?:](?: |$)|\s*$)|: | #|[: ]$|\n/;
const typedWord =
  /^(?:[~=yYnN]|<<|null|Null|NULL|true|True|TRUE|false|False|FALSE|yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF)$/;

function inline(text: string, startsLine: boolean): string {
  const isPlain =
    !syntax.test(text) &&
    !needsEscapes(text) &&
    !(/^[-+.\d]/.test(text) ? isNumberOrDate(text) : typedWord.test(text)) &&
    !(startsLine && /^(?:---|\.\.\.)(?: |$)/.test(text));
  return isPlain ? text : quoted(text);
}

const integer = /^(?:0o[0-7]+|[-+]?(?:\d+|0b[01_]+|0[0-7_]+|0x[\da-fA-F_]+|[1-9][\d_]*))$/;
const float =
  /^(?:[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)[eE][-+]?\d+|(?:\d[\d_]*)?\.[\d_]*(?:[eE][-+]\d+)?|\.(?:inf|Inf|INF))|\.(?:nan|NaN|NAN))$/;
const base60 = /^[-+]?\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?$/;
const date =
  /^\d{4}-(?:\d\d-\d\d|\d\d?-\d\d?(?:[Tt]| +)\d\d?:\d\d:\d\d(?:\.\d*)?(?: *(?:Z|[-+]\d\d?(?::\d\d)?))?)$/;

function isNumberOrDate(text: string): boolean {
  return (
    integer.test(text) || float.test(text) || base60.test(text) || date.test(text) || isOnlyGoNumber(text)
  );
}

/** Go's readers take more for a number than either specification does, such as 0X1F and 1_0e3. */
function isOnlyGoNumber(text: string): boolean {
  return (
    /^.+[_XOB]/.test(text) &&
    /^[-+]?(?:0[xob][\da-f]+|\d*(?:\.\d*)?(?:e[-+]?\d+)?)$/i.test(text.replaceAll('_', ''))
  );
}

const escapes: Record<string, string> = {
  '\0': '0',
  '\x07': 'a',
  '\b': 'b',
  '\t': 't',
  '\n': 'n',
  '\v': 'v',
  '\f': 'f',
  '\r': 'r',
  '\x1B': 'e',
  '"': '"',
  '\\': '\\',
  '\x85': 'N',
  '\xA0': '_',
  '\u2028': 'L',
  '\u2029': 'P',
};
const escapedInQuotes = new RegExp(`["\\\\\\n]|#(?=#\\[)|${escaped.source}`, 'gu');

function quoted(text: string): string {
  return `"${text.replace(escapedInQuotes, (character) => `\\${escapes[character] ?? hexEscape(character)}`)}"`;
}

function hexEscape(character: string): string {
  const hex = character.charCodeAt(0).toString(16).toUpperCase();
  return hex.length > 2 ? `u${hex.padStart(4, '0')}` : `x${hex.padStart(2, '0')}`;
}

function literalBlock(text: string, indent: string): string {
  const width = /^\n* /.test(text) ? '2' : '';
  const ending = text.endsWith('\n\n') ? '+' : text.endsWith('\n') ? '' : '-';
  return `|${width}${ending}\n${text.replace(/^(?=.)/gm, indent)}${ending === '-' ? '\n' : ''}`;
}
