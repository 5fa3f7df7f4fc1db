import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { AicrError, invalid } from '../core/errors.ts';
import { schemeOf } from '../core/scheme.ts';
import type { ClusterAccess } from '../kube/access.ts';
import { isConfigMapLocation } from '../kube/config-map-location.ts';
import { decodeText } from './decode.ts';
import { fileError } from './file-errors.ts';
import { maxDocumentBytes, MiB } from './limits.ts';

export interface ReadOptions {
  maxBytes?: number;
  signal?: AbortSignal;
  /** Where `cm://` locations are read. */
  cluster?: ClusterAccess;
}

export interface TextSource {
  /** The location as it may be shown: `<stdin>`, a path, or a URL with no credentials or query. */
  file: string;
  text: string;
}

/** Reads a file, `-` for standard input, an HTTP(S) URL, or `cm://namespace/name`. */
export async function readText(location: string, options: ReadOptions = {}): Promise<TextSource> {
  const { maxBytes = maxDocumentBytes, signal, cluster } = options;
  if (location === '-') return readStandardInput(maxBytes, signal);
  if (/^https?:\/\//i.test(location)) {
    const { download } = await import('./download.ts');
    const { file, bytes } = await download(location, maxBytes, signal);
    return { file, text: decodeText(bytes, file) };
  }
  if (cluster && isConfigMapLocation(location)) {
    const { readConfigMapDocument } = await import('../kube/config-map.ts');
    return { file: location, text: await readConfigMapDocument(location, cluster, signal) };
  }
  const scheme = schemeOf(location);
  if (scheme) {
    throw invalid(`cannot read from a ${scheme}:// location`, {
      remedy: `Give a file, "-" for standard input, ${cluster ? 'cm://namespace/name, ' : ''}or an http(s) URL.`,
    });
  }
  return { file: location, text: readTextFile(location, maxBytes) };
}

export function readTextFile(file: string, maxBytes = maxDocumentBytes): string {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    return decodeText(readBounded(descriptor, file, maxBytes), file);
  } catch (error) {
    throw error instanceof AicrError ? error : fileError('read', file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function tooLarge(file: string, maxBytes: number): AicrError {
  return invalid(`it is larger than the limit of ${maxBytes / MiB} MiB`, {
    at: { file },
    remedy: 'Check that this is the right file.',
  });
}

// A pipe or a device reports no size, so the limit is also counted while reading.
function readBounded(descriptor: number, file: string, maxBytes: number): Buffer {
  const { size } = fstatSync(descriptor);
  if (size > maxBytes) throw tooLarge(file, maxBytes);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= maxBytes;) {
    const chunk = Buffer.allocUnsafe(Math.max(size - total, 64 * 1024));
    const length = readSync(descriptor, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  throw tooLarge(file, maxBytes);
}

async function readStandardInput(maxBytes: number, signal?: AbortSignal): Promise<TextSource> {
  const file = '<stdin>';
  if (process.stdin.isTTY || process.stdin.readableEnded) {
    throw invalid('there is nothing to read', {
      at: { file },
      remedy: 'Pipe in one document, and name files for the others.',
    });
  }
  const chunks: Buffer[] = [];
  let total = 0;
  signal?.addEventListener('abort', () => process.stdin.destroy(), { once: true });
  for await (const chunk of process.stdin) {
    if (!Buffer.isBuffer(chunk)) continue;
    total += chunk.length;
    if (total > maxBytes) throw tooLarge(file, maxBytes);
    chunks.push(chunk);
  }
  return { file, text: decodeText(Buffer.concat(chunks), file) };
}
