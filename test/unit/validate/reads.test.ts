import * as v from 'valibot';
import { expect, it } from 'vitest';
import { KubeError } from '../../../src/kube/errors.ts';
import { listAs } from '../../../src/validate/live/checks/reads.ts';

it('does not take a kind that the cluster lacks for an empty list', async () => {
  const missing = new KubeError('not-found', 'there is no such kind', { status: { code: 404, message: '' } });
  const cluster = { send: () => Promise.reject(missing) };
  await expect(listAs({ cluster }, { apiVersion: 'v1', resource: 'nodes' }, v.unknown())).rejects.toBe(
    missing,
  );
});
