import { existsSync } from 'node:fs';
import { invalid } from '../../core/errors.ts';
import { MiB } from '../../documents/limits.ts';
import type { Check, CheckContext } from '../../preflight/check.ts';
import { dcgmDiag } from '../../preflight/dcgm/check.ts';
import { defaultMasterPort } from '../../preflight/gang/peers.ts';
import { ncclAllReduce, type Meeting } from '../../preflight/nccl/allreduce.ts';
import { ncclLoopback } from '../../preflight/nccl/loopback.ts';
import { ownRank } from '../../preflight/nccl/own-rank.ts';
import { parseSize } from '../../preflight/nccl/sizes.ts';
import type { OptionValues } from '../options.ts';
import { isBlank, longName, parseOptions } from '../parse-options.ts';
import { diagOptions } from '../preflight-diag-options.ts';

type Values = Partial<OptionValues<typeof diagOptions>>;
type Env = CheckContext['env'];

/** What the user wrote, and where. */
interface Setting {
  label: string;
  text: string;
}

const defaultGangDir = '/etc/preflight';

export function dcgmDiagFrom(values: Values, env: Env): Check {
  const find = finder(values, env);
  const host = env.KUBERNETES_SERVICE_HOST ? 'nvidia-dcgm.gpu-operator.svc:5555' : 'localhost';
  return dcgmDiag({
    level: whole(find('dcgmLevel', 'DCGM_DIAG_LEVEL'), 1, 4) ?? 2,
    host: find('dcgmHost', 'DCGM_HOSTENGINE_ADDR')?.text ?? host,
    attempts: whole(find('dcgmAttempts'), 1) ?? 10,
    retryMs: 10_000,
  });
}

export function ncclLoopbackFrom(values: Values, env: Env): Check {
  const find = finder(values, env);
  const threshold = bandwidth(find('loopbackThreshold', 'BW_THRESHOLD_GBPS')) ?? 150;
  const size = whole(find('loopbackSizeMb', 'TEST_SIZE_MB'), 1);
  return ncclLoopback({
    program: values.allReducePerf ?? 'all_reduce_perf',
    threshold: skipsBandwidth(values, env) ? undefined : threshold,
    bytes: size && size * MiB,
  });
}

export function ncclAllReduceFrom(values: Values, env: Env): Check {
  const find = finder(values, env);
  const threshold = bandwidth(find('allreduceThreshold', 'BW_THRESHOLD_GBPS')) ?? 100;
  const seconds = whole(variable(env, 'GANG_TIMEOUT_SECONDS'), 1) ?? 600;
  return ncclAllReduce({
    threshold: skipsBandwidth(values, env) ? undefined : threshold,
    sizes: sizes(find('messageSizes', 'MESSAGE_SIZES')),
    iterations: whole(find('benchmarkIters', 'BENCHMARK_ITERS'), 1) ?? 20,
    warmups: whole(find('warmupIters', 'WARMUP_ITERS'), 0) ?? 5,
    operation: operation(find('reduceOp', 'NCCL_REDUCE_OP')) ?? 'sum',
    waitMs: values.gangTimeout ?? seconds * 1000,
    meeting: meeting(values, env),
  });
}

function meeting(values: Values, env: Env): Meeting | undefined {
  const { launcher, peers = [], nodeRank, gangConfigDir } = values;
  const find = finder(values, env);
  if ([launcher, peers[0], gangConfigDir].filter(Boolean).length > 1)
    throw invalid('--launcher, --peers and --gang-config-dir exclude each other', { remedy: 'Give one.' });
  const [master] = peers;
  if (master === undefined && (nodeRank ?? values.masterPort) !== undefined)
    throw invalid('--node-rank and --master-port need --peers', { remedy: 'Name the peers.' });
  if (launcher) {
    const program = values.allReducePerf ?? 'all_reduce_perf';
    return { kind: 'launcher', command: [...launcher.trim().split(/\s+/), program] };
  }
  if (master !== undefined) {
    if (peers.length < 2 || new Set(peers).size < peers.length)
      throw invalid('--peers needs two or more different machines', {
        remedy: 'Name each once, this one too.',
      });
    const rank = whole(find('nodeRank'), 0, peers.length - 1) ?? ownRank(peers);
    const port = whole(find('masterPort', 'MASTER_PORT'), 1, 65_535) ?? defaultMasterPort;
    return { kind: 'peers', seat: { nodes: peers.length, rank, master, port } };
  }
  const dir = find('gangConfigDir', 'GANG_CONFIG_DIR')?.text;
  if (dir === undefined && !existsSync(defaultGangDir)) return undefined;
  return { kind: 'gang', dir: dir ?? defaultGangDir, pollMs: 1000 };
}

function finder(values: Values, env: Env): (key: keyof Values, name?: string) => Setting | undefined {
  return (key, name) => {
    if (values[key] !== undefined) return { label: `--${longName(key)}`, text: String(values[key]).trim() };
    return name === undefined ? undefined : variable(env, name);
  };
}

function variable(env: Env, name: string): Setting | undefined {
  const text = env[name] ?? '';
  return isBlank(text) ? undefined : { label: name, text: text.trim() };
}

function refuse({ label, text }: Setting, remedy: string): never {
  throw invalid(`${label} cannot be "${text}"`, { remedy });
}

function whole(setting: Setting | undefined, least: number, most = 1_000_000): number | undefined {
  if (!setting) return undefined;
  const value = Number(setting.text);
  if (/^\d+$/.test(setting.text) && value >= least && value <= most) return value;
  return refuse(setting, `Use a whole number from ${least} to ${most}.`);
}

function bandwidth(setting: Setting | undefined): number | undefined {
  if (!setting) return undefined;
  if (/^\d+(\.\d+)?$/.test(setting.text) && Number(setting.text) > 0) return Number(setting.text);
  return refuse(setting, 'Use a number of GB/s above 0, such as 150 or 12.5.');
}

function sizes(setting: Setting | undefined): number[] | undefined {
  if (!setting) return undefined;
  const remedy = 'Use sizes that end in M, MB, G or GB, such as 512M,4G.';
  const texts = setting.text.split(',').filter((text) => !isBlank(text));
  if (texts.length === 0) refuse(setting, remedy);
  return [...new Set(texts.map((text) => parseSize(text) ?? refuse(setting, remedy)))];
}

function operation(setting: Setting | undefined): string | undefined {
  if (!setting) return undefined;
  const { choices } = diagOptions.reduceOp;
  const choice = choices.find((one) => one === setting.text.toLowerCase());
  return choice ?? refuse(setting, `Use one of: ${choices.join(', ')}.`);
}

function skipsBandwidth({ skipBandwidthCheck }: Values, env: Env): boolean {
  if (skipBandwidthCheck !== undefined) return skipBandwidthCheck;
  const label = 'SKIP_BANDWIDTH_CHECK';
  const read = parseOptions({ skip: diagOptions.skipBandwidthCheck }, () => ({
    label,
    texts: [env[label] ?? ''],
  }));
  return read.skip === true;
}
