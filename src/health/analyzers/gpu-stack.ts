import { listSome } from '../../report/phrases.ts';
import type { AnalysisContext, Condition, KubeObject, LabelSelector, Query } from '../analyzer.ts';
import { defineAnalyzer, kinds } from './define.ts';
import { fieldsOf, type Fields } from './fields.ts';
import { upgradeLabel } from './node-gpus.ts';
import { byState, conditionsOf, find, made, type Verdict } from './verdicts.ts';

const operatorStates: Record<string, Verdict> = {
  ready: 'ok',
  notReady: 'pending',
  ignored: 'warning',
  disabled: 'warning',
};
const networkStates: Record<string, Verdict> = {
  ready: 'ok',
  notReady: 'pending',
  error: 'error',
  ignore: 'warning',
};
const skyhookStates: Record<string, Verdict> = {
  complete: 'ok',
  in_progress: 'pending',
  waiting: 'pending',
  unknown: 'pending',
  erroring: 'error',
  blocked: 'warning',
  paused: 'warning',
  disabled: 'warning',
};

/** The reasons that change the verdict of a state, by state. */
const operatorReasons: [string, string, Verdict][] = [
  ['ready', 'NoGPUNodes', 'warning'],
  ['ready', 'NFDLabelsMissing', 'warning'],
  ['notReady', 'ReconcileFailed', 'error'],
  ['notReady', 'ConflictingNodeSelector', 'error'],
];

function judgeOperator(policy: Fields): Condition[] {
  const conditions = conditionsOf(policy);
  const state = policy.text('status.state');
  // When it fails, Ready only points at Error, which has the cause.
  const failure = find(conditions, 'Error', 'True');
  const cause = failure ?? find(conditions, 'Ready');
  if (state === 'ignored')
    return [made('warning', 'State', state, 'the operator ignores it, as a duplicate')];
  if (state === 'disabled')
    return [made('warning', 'State', state, 'the ClusterPolicy does not delegate the driver')];
  // A failed reconciliation can leave the state of the one before.
  const current = failure && (state ?? 'ready') === 'ready' ? 'notReady' : state;
  const special = operatorReasons.find(([when, reason]) => when === current && reason === cause?.reason);
  return [
    special
      ? made(special[2], 'State', special[1], cause?.message)
      : byState(operatorStates, 'State', current, cause),
  ];
}

/** The policy turns `ready` in the middle of a driver upgrade, so the nodes that are in one count too. */
function operatorQueries(policy: Fields, { kind }: KubeObject): Query[] {
  const selector = {
    matchLabels: kind === 'NVIDIADriver' ? policy.textMap('spec.nodeSelector') : {},
    matchExpressions: [
      { key: upgradeLabel, operator: 'Exists' },
      { key: upgradeLabel, operator: 'NotIn', values: ['', 'upgrade-done'] },
    ],
  };
  return [
    { group: 'apps', kind: 'DaemonSet', by: 'owner', namespace: policy.text('status.namespace') },
    { group: '', kind: 'Node', by: 'selector', selector },
  ];
}

function judgeNetwork(policy: Fields): Condition[] {
  const parts = policy
    .list('status.appliedStates')
    .filter((part) => part.text('state') !== 'ignore')
    .map((part) =>
      byState(networkStates, part.text('name') ?? 'State', part.text('state'), {
        message: part.text('message'),
      }),
    );
  return [
    ...parts,
    byState(networkStates, 'State', policy.text('status.state'), { message: policy.text('status.reason') }),
  ];
}

/** A Skyhook can be `complete` for a while and then go on; only the taint says that a node is done. */
function taintedNodes(skyhook: Fields): Query[] {
  const selector: LabelSelector = {
    matchLabels: skyhook.textMap('spec.nodeSelectors.matchLabels'),
    matchExpressions: skyhook.list('spec.nodeSelectors.matchExpressions').map((expression) => ({
      key: expression.text('key') ?? '',
      operator: expression.text('operator') ?? '',
      values: expression.texts('values'),
    })),
  };
  const where = ({ raw }: KubeObject): boolean =>
    fieldsOf(raw)
      .list('spec.taints')
      .some(
        (taint) => taint.text('key') === 'skyhook.nvidia.com' && taint.text('value') === 'runtime-required',
      );
  return [{ group: '', kind: 'Node', by: 'selector', selector, where }];
}

function judgeSkyhook(skyhook: Fields, { subobjects }: AnalysisContext): Condition[] {
  const state = skyhook.text('status.status');
  const nodes = Object.entries(skyhook.textMap('status.nodeStatus')).flatMap(([node, its]) =>
    its === state ? node : [],
  );
  const message = nodes.length ? `${state ?? ''} on ${listSome(nodes, 3)}` : undefined;
  const conditions = [byState(skyhookStates, 'Status', state, { message })];
  if (!subobjects.length) return conditions;
  const tainted = listSome(
    subobjects.map(({ object }) => object.name),
    3,
  );
  return [
    ...conditions,
    made('pending', 'NodesReleased', 'RuntimeRequired', `the runtime-required taint is on ${tainted}`),
  ];
}

export const gpuStackAnalyzers = [
  defineAnalyzer({
    supports: kinds('nvidia.com', 'ClusterPolicy', 'NVIDIADriver'),
    queries: operatorQueries,
    judge: judgeOperator,
  }),
  defineAnalyzer({
    supports: kinds('mellanox.com', 'NicClusterPolicy'),
    queries: () => [{ group: 'apps', kind: 'DaemonSet', by: 'owner' }],
    judge: judgeNetwork,
  }),
  defineAnalyzer({
    supports: kinds('skyhook.nvidia.com', 'Skyhook'),
    queries: taintedNodes,
    judge: judgeSkyhook,
    keeps: () => false,
  }),
];
