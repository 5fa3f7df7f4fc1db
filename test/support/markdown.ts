import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { parseFragment } from 'parse5';

/** The HTML tree that GitHub Flavored Markdown makes of a text. */
export const parseMarkdown = (markdown) =>
  parseFragment(
    micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] }),
  );

/** What a reader sees, less what is in the elements named `except`. */
export const textOf = (node, except) =>
  node.nodeName === except
    ? ' '
    : (node.value ?? (node.childNodes ?? []).map((child) => textOf(child, except)).join(''));
