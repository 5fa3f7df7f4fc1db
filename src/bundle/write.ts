import { existsSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { AicrError, invalid } from '../core/errors.ts';
import { schemeOf } from '../core/scheme.ts';
import { fileError } from '../documents/file-errors.ts';
import type { Bundle } from './build.ts';
import {
  checksumsPath,
  formatChecksums,
  generatedMark,
  parseChecksums,
  sha256,
  type BundleFile,
} from './files.ts';
import { finder, type Find, type Found } from './finder.ts';
import { abandonedSwaps } from './staging.ts';
import { removeEmptyParents, swapFiles } from './swap.ts';

/**
 * Replaces the bundle in `folder`, or fails and changes nothing. Only files that an earlier bundle
 * wrote, and that are still as it wrote them, are replaced or deleted. `input` is the path of the
 * recipe that was read: it is never changed, though an earlier bundle may list it.
 */
export function writeBundle(bundle: Bundle, folder: string, input?: string): void {
  if (!folder || schemeOf(folder)) {
    throw invalid(`cannot write a bundle to ${folder ? 'a URL' : 'an empty path'}`, {
      remedy: 'Give the path of a folder.',
    });
  }
  try {
    const find = finder(folder);
    const abandoned = abandonedSwaps(folder);
    const changed = bundle.files.filter((file) => !isInPlace(file, find(file.path)));
    // With the same checksums.txt, no file can be stale either.
    if (!changed.length && !abandoned.length) return;

    const list = [earlierList(find), ...abandoned.map(({ journal }) => journal)].join('\n');
    const earlier = ownersOf(list);
    const claim = (path: string, content: Buffer): void => {
      const problem = objection(join(folder, path), content, earlier.get(path), input);
      if (problem) throw refusal(join(folder, path), problem);
    };
    for (const { path, content } of changed) {
      const found = find(path);
      if (found.type === 'obstacle') throw refusal(join(folder, found.path), `${found.what} is in the way`);
      if (found.type === 'file' && !found.content.equals(Buffer.from(content))) claim(path, found.content);
    }
    const current = new Set(bundle.files.map(({ path }) => path));
    const dropped = [...earlier.keys()].filter(
      (path) => !current.has(path) && find(path).type !== 'obstacle',
    );
    const stale = dropped.filter((path) => {
      const found = find(path);
      if (found.type === 'file') claim(path, found.content);
      return found.type === 'file';
    });
    if (changed.length || stale.length) {
      swapFiles(folder, checksumsLast(changed), stale, `${list}\n${formatChecksums(changed)}`);
    }
    for (const path of dropped) removeEmptyParents(folder, path);
    for (const { staging } of abandoned) rmSync(staging, { recursive: true });
  } catch (error) {
    throw error instanceof AicrError ? error : fileError('write', folder, error);
  }
}

/** If the process is killed half-way, the earlier list no longer matches, so nothing passes for whole. */
function checksumsLast(files: BundleFile[]): BundleFile[] {
  return files.toSorted((a, b) => Number(a.path === checksumsPath) - Number(b.path === checksumsPath));
}

function objection(file: string, content: Buffer, digests?: Set<string>, input?: string): string | undefined {
  if (input !== undefined && existsSync(input) && realpathSync(input) === realpathSync(file)) {
    return 'the bundle would replace the recipe that it is made from';
  }
  if (!digests) return 'the bundle would replace this file, which no earlier bundle wrote';
  return digests.has(sha256(content)) ? undefined : 'this file was edited after an earlier bundle wrote it';
}

function refusal(file: string, problem: string): AicrError {
  return invalid(problem, {
    at: { file },
    remedy: 'Give the bundle a folder of its own with --output, or move this away. Nothing was changed.',
  });
}

/** The earlier bundle's files. Someone else's checksums.txt lists no file with our mark. */
function earlierList(find: Find): string {
  const list = find(checksumsPath);
  const digests = list.type === 'file' ? parseChecksums(list.content.toString()) : undefined;
  const isMarked = (path: string): boolean => {
    const found = find(path);
    return found.type === 'file' && found.content.subarray(0, 200).includes(generatedMark);
  };
  if (list.type !== 'file' || !digests || ![...digests.keys()].some(isMarked)) return '';
  return `${list.content.toString()}\n${sha256(list.content)}  ${checksumsPath}`;
}

/** The digests that each of our files may have. After a kill, that is the earlier one or the new. */
function ownersOf(list: string): Map<string, Set<string>> {
  const owned = new Map<string, Set<string>>();
  for (const line of list.split('\n')) {
    for (const [path, digest] of parseChecksums(line) ?? []) {
      owned.set(path, (owned.get(path) ?? new Set<string>()).add(digest));
    }
  }
  return owned;
}

/** Such a file is not written again, whoever wrote it. */
function isInPlace({ content, executable }: BundleFile, found: Found): boolean {
  return (
    found.type === 'file' && (found.executable || !executable) && found.content.equals(Buffer.from(content))
  );
}
