import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Logger } from '../core/logger.ts';
import { readTextFile } from '../documents/read.ts';
import { cachedCredentials } from './credentials/credentials.ts';
import { tokenFileSource } from './credentials/token-file.ts';
import type { Target } from './target.ts';

const accountFolder = '/var/run/secrets/kubernetes.io/serviceaccount';

export function isInCluster(env: NodeJS.ProcessEnv, folder = accountFolder): boolean {
  const hasAddress = Boolean(env.KUBERNETES_SERVICE_HOST && env.KUBERNETES_SERVICE_PORT);
  return hasAddress && existsSync(join(folder, 'token'));
}

/** The cluster that this pod runs in, as its service account. */
export function inClusterTarget(env: NodeJS.ProcessEnv, log: Logger, folder = accountFolder): Target {
  const { KUBERNETES_SERVICE_HOST: host = '', KUBERNETES_SERVICE_PORT: port = '' } = env;
  const read = (name: string): string | undefined =>
    existsSync(join(folder, name)) ? readTextFile(join(folder, name)) : undefined;
  return {
    server: `https://${host.includes(':') ? `[${host}]` : host}:${port}`,
    context: 'in-cluster',
    namespace: env.POD_NAMESPACE || read('namespace')?.trim() || 'default',
    tls: { ca: read('ca.crt') },
    compress: false,
    headers: {},
    credentials: cachedCredentials(tokenFileSource(join(folder, 'token')), log),
  };
}
