import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { repositoryRoot } from '../support/files.ts';
import { attribute, elementsOf, filesIn, pages, readPage } from '../support/manual.ts';
import { parseMarkdown, textOf } from '../support/markdown.ts';

const trees = new Map(pages.map((page) => [page, parseMarkdown(readPage(page))]));

function linksOf(page) {
  return elementsOf(trees.get(page), /^(a|img)$/)
    .map((element) => attribute(element, 'href') ?? attribute(element, 'src'))
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = decodeURI(link).split('#');
      return { link, anchor, target: path ? posix.join(posix.dirname(page), path) : page };
    });
}

/** As GitHub makes them, with a number for a repeated heading. */
function anchorsOf(page) {
  const slugs = elementsOf(trees.get(page), /^h\d$/).map((heading) =>
    textOf(heading)
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

it.each(pages)('every relative link and anchor of %s resolves', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) =>
      !existsSync(join(repositoryRoot, target)) ||
      (anchor !== undefined && trees.has(target) && !anchorsOf(target).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

it('the README links to every page', () => {
  const linked = linksOf('README.md').map(({ target }) => target);
  expect(pages.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});

it('every page that the code, a manifest or an example names exists', () => {
  const files = ['src', 'deploy', 'examples'].flatMap((folder) => filesIn(folder, /\.(ts|ya?ml)$/));
  const named = files.flatMap((file) => readPage(file).match(/(?<![\w/])docs\/[\w-]+\.md/g) ?? []);
  expect(named).toContain('docs/verify.md');
  expect(named.filter((page) => !pages.includes(page))).toEqual([]);
});
