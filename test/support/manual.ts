import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryRoot } from './files.ts';
import { parseMarkdown, textOf } from './markdown.ts';
import { productRoot } from './product.ts';

export const filesIn = (folder, pattern) =>
  readdirSync(join(repositoryRoot, folder), { recursive: true })
    .filter((path) => pattern.test(path))
    .map((path) => `${folder}/${path}`);

export const pages = ['README.md', ...filesIn('docs', /\.md$/)];

/** A generated file comes from the fresh build, since the committed one may be stale. */
export function readPage(path) {
  const built = join(productRoot, path);
  return readFileSync(existsSync(built) ? built : join(repositoryRoot, path), 'utf8');
}

export function elementsOf(node, names) {
  const below = (node.childNodes ?? []).flatMap((child) => elementsOf(child, names));
  return names.test(node.nodeName) ? [node, ...below] : below;
}

export const attribute = (node, name) => node.attrs.find((entry) => entry.name === name)?.value;

/** The text of each fenced block in one of the languages. */
export const blocksOf = (page, ...languages) =>
  elementsOf(parseMarkdown(readPage(page)), /^code$/)
    .filter((code) => languages.some((language) => attribute(code, 'class') === `language-${language}`))
    .map((code) => textOf(code));
