import { Document, parse, stringify, visit } from 'yaml';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const crlf = (text) => text.replaceAll('\n', '\r\n');

/** How editors and shells store any text. */
export const encodings = {
  'a clean file': (text) => text,
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16 LE with CRLF': (text) => utf16(`\uFEFF${crlf(text)}`),
  'UTF-16 BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 LE with no mark': utf16,
  CRLF: crlf,
  CR: (text) => text.replaceAll('\n', '\r'),
};

/** Other ways to write the same YAML document. */
export const spellings = {
  'comments and a leading ---': (text) => `# Ours.\n\n--- # Here.\n${text}# The end.\n`,
  'a directive and an end marker': (text) => `%YAML 1.2\n---\n${text}...\n`,
  'a trailing ---': (text) => `${text}---\n`,
  'trailing spaces and no last line break': (text) => text.replaceAll('\n', '  \n').slice(0, -1),
  'an indented document': (text) => text.replace(/^(?=.)/gm, '  '),
  'quotes everywhere': (text) => stringify(parse(text), { defaultStringType: 'QUOTE_DOUBLE' }),
  'flow style': (text) => stringify(parse(text), { collectionStyle: 'flow' }),
  'JSON on one line': (text) => JSON.stringify(parse(text)),
  'JSON with tabs': (text) => JSON.stringify(parse(text), null, '\t'),
  "PowerShell's JSON": (text) =>
    utf16(`\uFEFF${crlf(JSON.stringify(parse(text), null, 4)).replaceAll('>', '\\u003e')}\r\n`),
  'anchors and merge keys': throughMergeKeys,
};

/** Moves the first entry of every map into an anchored map, which is merged in twice. */
function throughMergeKeys(text) {
  const document = new Document(parse(text), { merge: true });
  const maps = [];
  visit(document, { Map: (_, map) => void maps.push(map) });
  for (const map of maps.filter(({ items }) => items.length > 0)) {
    const merged = document.createNode({});
    merged.items = [map.items[0]];
    const sources = document.createNode([]);
    sources.items = [merged];
    map.items[0] = document.createPair('<<', sources);
    sources.items.push(document.createAlias(merged));
  }
  return String(document);
}
