import { Counter, Histogram, type Registry } from 'prom-client';
import type { Result } from './job.ts';

/** Counts one bundle that was asked for. It has no result if it ran out of time or memory, or met a bug. */
export type CountBundle = (deployer: string, result?: Result) => void;

/** One pass builds all of a bundle's components, so `bundler_type` is the deployer. */
export function bundlerMetrics(registry: Registry): CountBundle {
  const common = { registers: [registry], labelNames: ['bundler_type'] };
  const counter = (name: string, help: string): Counter => new Counter({ ...common, name, help });
  const made = new Counter({
    ...common,
    name: 'bundler_make_total',
    help: 'Bundles that were attempted, by result',
    labelNames: ['bundler_type', 'result'],
  });
  const duration = new Histogram({
    ...common,
    name: 'bundler_make_duration_seconds',
    help: 'Time to build and zip a bundle, without its wait in the queue',
  });
  const files = counter('bundler_files_generated_total', 'Files in the bundles that were built');
  const bytes = counter('bundler_bytes_generated_total', 'Bytes in those files, before compression');
  const refusals = counter('bundler_validation_failures_total', 'Bundles refused for their recipe or values');
  return (deployer, result) => {
    const labels = { bundler_type: deployer };
    made.inc({ ...labels, result: result && 'zip' in result ? 'success' : 'error' });
    if (!result) return;
    if ('zip' in result) {
      duration.observe(labels, result.milliseconds / 1000);
      files.inc(labels, result.files);
      bytes.inc(labels, result.bytes);
    } else refusals.inc(labels);
  };
}
