import { once } from 'node:events';
import { invalid } from '../../core/errors.ts';
import { runTogether } from '../../core/together.ts';
import { defaults } from '../../preflight/values/defaults.ts';
import { readPreflightConfig } from '../../preflight/values/read.ts';
import { podAdmitter } from '../../preflight/webhook/admit.ts';
import { followCertificate, readCertificate } from '../../preflight/webhook/certificate.ts';
import { createMetrics } from '../../preflight/webhook/metrics.ts';
import { mutateRoute } from '../../preflight/webhook/mutate.ts';
import { maxShutdownDelayMs, startServer } from '../../preflight/webhook/server.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import type { options } from '../preflight-webhook.ts';
import { withCluster } from './cluster.ts';

export async function executePreflightWebhook(
  values: OptionValues<typeof options>,
  given: Context,
): Promise<Outcome> {
  if (values.shutdownDelay > maxShutdownDelayMs) {
    throw invalid(`--shutdown-delay is over ${maxShutdownDelayMs / 1000}s`, {
      remedy: "For a longer wait, give the webhook's container a preStop hook that sleeps.",
    });
  }
  const { log, cluster, signal = new AbortController().signal } = await withCluster(values, given);
  const config = await readPreflightConfig(values.values, { log, signal, cluster, image: values.image });
  const files = { certFile: values.tlsCertFile, keyFile: values.tlsKeyFile };
  const certificate = await readCertificate(files);
  const metrics = createMetrics();
  const gangs = config.gangCoordination.enabled
    ? await (await import('../../preflight/webhook/gangs.ts')).openGangs(cluster, config, metrics, log)
    : undefined;

  const mutate = mutateRoute(podAdmitter(config, gangs?.createSkeleton, log), metrics, log);
  const port = values.port ?? config.values.preflight.webhook?.port ?? defaults.webhookPort;
  const address = { host: values.bindAddress, port };
  const server = await startServer({ address, certificate, mutate, metrics, log });
  const drainOn = async (stop: AbortSignal): Promise<void> => {
    if (!stop.aborted) await once(stop, 'abort');
    log.info('shutting down');
    await server.drain(values.shutdownDelay);
  };
  await runTogether(signal, (stop) => [
    drainOn(stop),
    followCertificate({ files, first: certificate, use: server.useCertificate, log }, stop),
    ...(gangs ? [gangs.run(stop)] : []),
  ]);
  log.info('stopped');
  return { outputs: {} };
}
