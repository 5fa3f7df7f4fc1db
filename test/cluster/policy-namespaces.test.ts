import { expect, it } from 'vitest';
import { accountFromManifests, adminKubeconfig, createNamespace, waitFor } from '../rig/index.ts';
import { scratch } from '../support/files.ts';
import { policy } from '../support/policies.ts';
import { aicr, startAicr } from '../support/product.ts';

const onPodsIn = (namespace) =>
  JSON.stringify([policy('true', { resource: { version: 'v1', kind: 'Pod', namespace } })]);

it('tells an empty namespace from a misspelt one, with the printed rights too', async () => {
  const namespace = await createNamespace();
  const cwd = scratch({ 'empty.json': onPodsIn(namespace), 'typo.json': onPodsIn('trainig') });
  const account = async (name, ...flags) => {
    const args = ['--policy', 'empty.json', '--name', name, '-n', namespace, '-k', adminKubeconfig];
    const { stdout } = await aicr(['rbac', ...args, ...flags], { cwd });
    return (await accountFromManifests(stdout)).kubeconfig;
  };
  const judge = async (kubeconfig, file) => {
    const { code, stdout } = await aicr(['health', '--policy', file, '-k', kubeconfig], { cwd });
    return `${code} ${stdout}`;
  };
  for (const [kubeconfig, ofTypo] of [
    [adminKubeconfig, /^8 .*"trainig" does not exist/s],
    [await account('narrow'), /^8 .*may not list pods/s],
    [await account('wide', '--feature', 'health'), /^0 .*"trainig" may not exist.*1 warning/s],
  ]) {
    expect(await judge(kubeconfig, 'empty.json')).toMatch(/^0 .*Passed: 1 passed/s);
    expect(await judge(kubeconfig, 'typo.json')).toMatch(ofTypo);
  }
});

it('keeps the monitor unready until the namespace exists', async () => {
  const cwd = scratch({ 'p.json': onPodsIn('comes-later') });
  const ports = ['--metrics-bind-address=0', '--health-probe-bind-address=127.0.0.1:18082'];
  startAicr(['monitor', '--policy=p.json', '--resync-period=200ms', ...ports, '-k', adminKubeconfig], {
    cwd,
  });
  const readiness = async () => (await fetch('http://127.0.0.1:18082/readyz')).text();
  await waitFor('the complaint', async () => (await readiness()).includes('"comes-later" does not exist'));
  await createNamespace({ name: 'comes-later' });
  expect(await waitFor('readiness', async () => (await readiness()) === 'ok\n')).toBe(true);
});
