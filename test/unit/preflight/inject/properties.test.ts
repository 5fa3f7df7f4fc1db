import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseQuantity } from '../../../../src/kube/quantity.ts';
import { admit, anyPod, anyValues, readValues } from '../../../support/preflight-pods.ts';
import { check } from '../../../support/property.ts';

function forAnyInjection(assert) {
  let patched = 0;
  check(
    fc.property(anyValues, anyPod, (values, pod) => {
      const { config } = readValues(values);
      const result = admit(pod, config);
      if (result.patch.length) patched++;
      assert(result, pod, config);
    }),
  );
  expect(patched).toBeGreaterThan(50);
}

it('gives the same pod when applied twice', () => {
  forAnyInjection((once, _, config) => {
    const twice = admit(once.pod, config);
    expect(twice.patch).toEqual([]);
    expect([twice.checks, twice.gang]).toEqual([once.checks, once.gang]);
  });
});

it("changes nothing of the user's pod", () => {
  forAnyInjection(({ pod: after }, before) => {
    const spec = { ...after.spec };
    for (const list of ['initContainers', 'volumes', 'imagePullSecrets'])
      spec[list] =
        before.spec[list] &&
        spec[list].filter(({ name }) => before.spec[list].some((own) => own.name === name));
    expect({ ...after, spec }).toEqual(before);
  });
});

it('repeats no name or path, mounts only what exists, and requests no more than the limit', () => {
  const expectDistinct = (items) => expect(items).toEqual([...new Set(items)]);
  forAnyInjection(({ pod: { spec }, checks, gang }) => {
    const { initContainers = [], volumes = [], imagePullSecrets = [] } = spec;
    for (const list of [initContainers, volumes, imagePullSecrets])
      expectDistinct(list.map(({ name }) => name));
    const injected = initContainers.filter(({ name }) => name !== 'setup');
    expect(injected.map(({ name }) => name)).toEqual(checks);
    for (const { env, volumeMounts = [], resources } of injected) {
      expectDistinct(env.map(({ name }) => name));
      expectDistinct(volumeMounts.map(({ mountPath }) => mountPath.replace(/\/$/, '')));
      for (const mount of volumeMounts) expect(volumes.map(({ name }) => name)).toContain(mount.name);
      expect(volumeMounts.some(({ name }) => name === 'nvsentinel-preflight-gang-config')).toBe(
        Boolean(gang),
      );
      for (const [name, limit] of Object.entries(resources.limits))
        expect(parseQuantity(resources.requests[name])).toBeLessThanOrEqual(parseQuantity(limit));
    }
  });
});
