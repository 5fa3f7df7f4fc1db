import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ApiError, unavailable } from '../errors.ts';
import { withoutForeignParameters } from '../foreign-parameters.ts';
import type { Route, Services } from '../route.ts';
import { builderLimits, createBuilder, type Stop } from './builder.ts';
import { bundleHeaders } from './headers.ts';
import type { Refused, Setup } from './job.ts';
import { forbiddenMarksOf } from './marks.ts';
import { bundlerMetrics } from './metrics.ts';
import { readBundleQuery } from './query.ts';
import { servedFilesOf } from './served-files.ts';
import { maxPostedBytes, tooLarge } from './size.ts';

export function bundleRoute({ catalog, allowlists, registry }: Services): Route {
  const count = bundlerMetrics(registry);
  // Made now, so that a fault in the catalog stops the start and is not shown to a client.
  const setup: Setup = {
    files: servedFilesOf(catalog),
    allowlists,
    forbidden: forbiddenMarksOf(catalog, allowlists),
  };
  const builder = createBuilder(workerFile, setup);
  return {
    path: '/v1/bundle',
    methods: ['POST'],
    maxBodyBytes: maxPostedBytes,
    async handle({ search, body, signal }) {
      const known = withoutForeignParameters(search);
      const options = readBundleQuery(new URLSearchParams(known.search));
      if ('status' in options) throw refusal(options);
      const { deployer = 'helm' } = options;
      // A Buffer can be a view of a larger one, all of which would be sent.
      const outcome = await builder
        .run({ body: new Uint8Array(body), options }, signal)
        .catch((error: unknown) => {
          count(deployer);
          throw error;
        });
      if (typeof outcome === 'string') {
        if (outcome === 'timeout' || outcome === 'memory') count(deployer);
        throw stopped(outcome);
      }
      count(deployer, outcome);
      if ('status' in outcome) throw refusal(outcome);
      const warnings = [...known.warnings, ...outcome.warnings];
      return { headers: bundleHeaders({ ...outcome, warnings }), body: Buffer.from(outcome.zip) };
    },
    close: () => builder.close(),
  };
}

/** The build puts it beside the executable, which npm starts through a link. */
function workerFile(): string {
  return join(dirname(realpathSync(process.argv[1] ?? '')), 'bundle-worker.cjs');
}

function refusal({ status, message, details }: Refused): ApiError {
  return new ApiError(status, 'INVALID_REQUEST', message, details);
}

function stopped(why: Stop): ApiError {
  switch (why) {
    case 'memory':
      return refusal(tooLarge(`building the bundle takes over ${builderLimits.heapMiB} MiB of memory`));
    case 'timeout':
      return new ApiError(504, 'TIMEOUT', 'Request timed out', {
        error: `building the bundle took over ${builderLimits.workMs / 1000} s`,
      });
    case 'busy':
    case 'left':
      return unavailable('Too many bundles are being built');
  }
}
