import { invalid } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { MiB } from '../../documents/limits.ts';
import { readTextFile } from '../../documents/read.ts';
import type { EventMetadata } from '../../events/cloud-event.ts';
import type { ExporterSettings } from '../../events/exporter.ts';
import type { SinkSettings } from '../../events/sink.ts';
import { clientCredentials, type OAuthClient } from '../../events/tokens.ts';
import { createTransport } from '../../http/transport.ts';
import { longName } from '../parse-options.ts';
import { sinkAddress, type ExportContext, type ExportValues } from './exporter.ts';

const maxWorkers = 1000;

export function exporterSettings(values: ExportValues, context: ExportContext): ExporterSettings {
  const { log, signal } = context;
  for (const name of ['exportWorkers', 'eventLogLimit', 'sinkTimeout'] as const)
    if (values[name] === 0) throw invalid(`--${longName(name)} cannot be 0`, { remedy: 'Give more.' });
  if (values.exportWorkers > maxWorkers)
    throw invalid(`--export-workers cannot be ${values.exportWorkers}`, {
      remedy: `Use ${maxWorkers} or fewer.`,
    });
  return {
    folder: values.eventLog ?? '.aicr-events',
    maxBytes: values.eventLogLimit * MiB,
    metadata: () => metadataOf(values),
    sink: sinkOf(values, context),
    workers: values.exportWorkers,
    backfillRate: values.backfillRate,
    drainTimeoutMs: values.exportTimeout,
    log,
    signal,
  };
}

function metadataOf({ metadata, clusterName }: ExportValues): EventMetadata {
  const pairs = metadata.map((pair): [string, string] => {
    const [, key, value = ''] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(pair) ?? [];
    if (key === undefined) throw invalid(`--metadata cannot be "${pair}"`, { remedy: 'Write KEY=VALUE.' });
    return [key, value.trim()];
  });
  const given = Object.fromEntries(pairs);
  const cluster = given.cluster ?? clusterName;
  if (!cluster)
    throw invalid('events need the name of their cluster', { remedy: 'Add --cluster-name NAME.' });
  return { cluster, ...given };
}

function sinkOf(values: ExportValues, { log, audit }: ExportContext): SinkSettings | undefined {
  const client = clientOf(values, log);
  const address = sinkAddress(values);
  if (address === undefined) {
    if (client) throw invalid('--oidc-token-url is given, but no --sink', { remedy: 'Add --sink URL.' });
    return undefined;
  }
  const url = parseUrl(address, '--sink');
  for (const { protocol, hostname, origin } of client ? [url, client.tokenUrl] : []) {
    if (protocol === 'http:' && !/^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname))
      log.warn(`Credentials go to ${origin} with no encryption.`);
  }
  const ca = values.sinkCaFile === undefined ? undefined : readTextFile(values.sinkCaFile);
  const transport = createTransport({ audit, tls: { ca } });
  return {
    url,
    timeoutMs: values.sinkTimeout,
    backoff: { maxRetries: values.maxRetries, initialMs: values.initialBackoff, maxMs: values.maxBackoff },
    transport,
    tokens: client && clientCredentials(client, transport, log),
  };
}

function clientOf(values: ExportValues, log: Logger): OAuthClient | undefined {
  const { oidcTokenUrl, oidcClientId: clientId, oidcClientSecretFile: file, oidcScope: scope } = values;
  if ([oidcTokenUrl, clientId, file, scope].every((value) => value === undefined)) return undefined;
  if (oidcTokenUrl === undefined || clientId === undefined)
    throw invalid('OAuth2 needs both --oidc-token-url and --oidc-client-id', { remedy: 'Give both.' });
  const secret = (): string => {
    // An action reads no variable in place of an input.
    const given = values.oidcClientSecret ?? process.env.AICR_OIDC_CLIENT_SECRET ?? '';
    const text = (file === undefined ? given : readTextFile(file)).trim();
    if (text === '') {
      throw invalid("the OAuth2 client's secret is missing or empty", {
        at: file === undefined ? undefined : { file },
        remedy: 'Give it in --oidc-client-secret, --oidc-client-secret-file or AICR_OIDC_CLIENT_SECRET.',
      });
    }
    log.mask(text);
    return text;
  };
  // Fails, and masks, before any work is done.
  secret();
  return { tokenUrl: parseUrl(oidcTokenUrl, '--oidc-token-url'), clientId, secret, scope };
}

/** The text is never quoted, as it may hold a password. */
function parseUrl(text: string, flag: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw invalid(`${flag} is not an http or https URL`, {
      remedy: 'Write it like https://example.com/path.',
    });
  if (url.username || url.password)
    throw invalid(`${flag} holds a user or password`, { remedy: 'Use the --oidc options to authenticate.' });
  return url;
}
