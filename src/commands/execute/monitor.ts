import { invalid } from '../../core/errors.ts';
import { runTogether } from '../../core/together.ts';
import type { HealthEvent } from '../../events/health-event.ts';
import { createMetrics } from '../../health/monitor/metrics.ts';
import { createMonitor } from '../../health/monitor/monitor.ts';
import { metricsRoutes, probeRoutes } from '../../http/routes.ts';
import { serve } from '../../http/serve.ts';
import type { Context, Outcome } from '../command.ts';
import type { options } from '../monitor.ts';
import type { OptionValues } from '../options.ts';
import { withCluster } from './cluster.ts';
import { openExporter } from './exporter.ts';
import { loadPolicies, loadState } from './policies.ts';

const defaultResyncMs = 300_000;

export async function executeMonitor(values: OptionValues<typeof options>, given: Context): Promise<Outcome> {
  const context = await withCluster(values, given);
  const { log, signal = new AbortController().signal } = context;
  const set = await loadPolicies(values, context);
  if (!set) throw invalid('there is nothing to monitor', { remedy: 'Give --policy or --builtin-policies.' });
  const { policies } = set;
  const resyncMs = values.resyncPeriod ?? set.resyncMs ?? defaultResyncMs;
  if (resyncMs < 100) throw invalid('the resync period is under 100ms', { remedy: 'Give one such as 5m.' });

  const exporter = await openExporter(values, context);
  const closers: (() => void)[] = [];
  try {
    const cluster = await context.cluster.connect();
    const state = await loadState(values.state, policies, context);
    const metrics = createMetrics(policies, state, exporter);
    const emit = (events: readonly HealthEvent[]): void => {
      exporter?.append(events);
      context.print?.(events.map((event) => `${JSON.stringify(event)}\n`).join(''));
    };
    const monitor = createMonitor({ cluster, policies, state, resyncMs, emit, metrics, log });
    closers.push(
      await serve('--metrics-bind-address', values.metricsBindAddress, metricsRoutes(metrics), log),
    );
    const probes = probeRoutes(monitor.problems);
    closers.push(await serve('--health-probe-bind-address', values.healthProbeBindAddress, probes, log));
    await runTogether(signal, (stop) => [monitor.run(stop), ...(exporter ? [exporter.run(stop)] : [])]);
  } finally {
    for (const close of closers) close();
    await exporter?.close();
  }
  log.info('stopped');
  return { outputs: {} };
}
