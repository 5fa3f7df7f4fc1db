import { expect, it } from 'vitest';
import { silentLogger as log } from '../../../../src/core/logger.ts';
import { parsePreflightConfig } from '../../../../src/preflight/values/read.ts';
import { openGangs } from '../../../../src/preflight/webhook/gangs.ts';
import { createMetrics } from '../../../../src/preflight/webhook/metrics.ts';

it('says how to run with no cluster', async () => {
  const config = parsePreflightConfig({ file: 'values.yaml', text: '' }, { log });
  const noCluster = { isConfigured: () => Promise.resolve(false) };
  await expect(openGangs(noCluster, config, createMetrics(), log)).rejects.toThrow(
    /needs a cluster.*--kubeconfig.*gangCoordination.enabled/,
  );
});
