const names: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/**
 * Makes foreign text safe on one line of a terminal or a runner's log: controls, direction marks and
 * lone surrogates are shown as escapes, and neither form of workflow command survives.
 */
export function printable(text: string): string {
  return text
    .replace(
      /[^ -~\xA0-\u061B\u061D-\u200D\u2010-\u2027\u202F-\u2065\u206A-\uD7FF\uE000-\u{10FFFF}]/gu,
      (control) => names[control] ?? unicodeEscape(control),
    )
    .replace(/^(\s*):(?=:)/, '$1: ')
    .replaceAll('##[', '## [');
}

/** The same for a JSON document, whose own escapes keep each value exact. No line of it starts with a colon. */
export function printableJson(json: string): string {
  return json.replace(/#(?=#\[)|[\x7F-\x9F\u061C\u200E\u200F\u2028-\u202E\u2066-\u2069]/g, unicodeEscape);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
