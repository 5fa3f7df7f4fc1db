import { api } from './api.ts';
import { kubectl } from './kubectl.ts';
import { createNamespace } from './namespaces.ts';

/** It also warns, since enforcement judges only pods, and a Deployment that breaks the level is accepted. */
export function createRestrictedNamespace() {
  const labels = {
    'pod-security.kubernetes.io/enforce': 'restricted',
    'pod-security.kubernetes.io/warn': 'restricted',
  };
  return createNamespace({ labels });
}

/** Applies YAML or JSON text, and rejects on any warning. */
export function applyStrictly(input) {
  return kubectl(['apply', '--validate=strict', '--warnings-as-errors', '--filename', '-'], { input });
}

/** Gives the namespace's pods that are not ending. A failure carries their events and logs. */
export async function untilRolledOut(namespace, deployment) {
  const ask = (...args) => kubectl([...args, '--namespace', namespace]);
  try {
    await ask('rollout', 'status', `deployment/${deployment}`, '--timeout=100s');
  } catch (cause) {
    const log = await ask('logs', `deployment/${deployment}`).catch(String);
    throw new Error(`${deployment} is not ready\n${await ask('get', 'events')}\n${log}`, { cause });
  }
  const { items } = await api('GET', `/api/v1/namespaces/${namespace}/pods`);
  return items.filter(({ metadata }) => !metadata.deletionTimestamp);
}
