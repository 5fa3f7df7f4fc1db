import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { invalid, messageOf } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { fileError } from '../../documents/file-errors.ts';

export interface CertificateFiles {
  certFile: string;
  keyFile: string;
}

export interface Certificate {
  tls: SecureContextOptions & { cert: string; key: string };
  expires: Date;
}

/** Reads a pair that can serve, or says which file is at fault. `known` is given back if nothing changed. */
export async function readCertificate(
  { certFile, keyFile }: CertificateFiles,
  known?: Certificate,
): Promise<Certificate> {
  const [cert, key] = [await read(certFile), await read(keyFile)];
  if (known?.tls.cert === cert && known.tls.key === key) return known;
  const leaf = parse(certFile, 'a PEM certificate', () => new X509Certificate(cert));
  const privateKey = parse(keyFile, 'a PEM private key with no passphrase', () => createPrivateKey(key));
  // OpenSSL itself accepts a key of another type than the certificate's, and then fails each handshake.
  if (!leaf.checkPrivateKey(privateKey)) {
    throw invalid(`this is not the key of ${certFile}`, {
      at: { file: keyFile },
      remedy: 'Give tls.crt and tls.key of the same Secret.',
    });
  }
  const tls = { cert, key, minVersion: 'TLSv1.2' } as const;
  parse(certFile, 'a whole certificate chain that TLS accepts', () => createSecureContext(tls));
  return { tls, expires: new Date(leaf.validTo) };
}

interface Following {
  files: CertificateFiles;
  first: Certificate;
  use: (certificate: Certificate) => void;
  log: Logger;
  intervalMs?: number;
}

/**
 * Hands each new, whole pair to `use` until `stop` aborts. It reads the paths again and again, as a
 * file watch stays on the old file when the kubelet swaps a Secret's symlink.
 */
export async function followCertificate(
  { files, first, use, log, intervalMs = 1000 }: Following,
  stop: AbortSignal,
): Promise<void> {
  let current = first;
  let lastProblem: string | undefined;
  while (await sleep(intervalMs, true, { signal: stop }).catch(() => false)) {
    try {
      const next = await readCertificate(files, current);
      lastProblem = undefined;
      if (next === current) continue;
      use(next);
      current = next;
      log.info(`serving a new certificate, valid until ${next.expires.toISOString()}`);
    } catch (error) {
      const problem = messageOf(error);
      if (problem !== lastProblem) log.warn(`keeping the certificate in use: ${problem}`);
      lastProblem = problem;
    }
  }
}

async function read(file: string): Promise<string> {
  try {
    return await readFile(file, 'utf8');
  } catch (error) {
    throw fileError('read', file, error);
  }
}

function parse<T>(file: string, wanted: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw invalid(`it cannot be used (${messageOf(error)})`, { at: { file }, remedy: `Give ${wanted}.` });
  }
}
