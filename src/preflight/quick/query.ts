import { AicrError } from '../../core/errors.ts';
import { parseNvidiaSmi, textAt, type SmiGpu, type SmiLog } from '../../host/nvidia-smi.ts';
import { complaint, observeProgram } from '../../host/program.ts';
import type { CheckContext, Gpu } from '../check.ts';
import { advice, failure, reboot, remedies, reset, support, type Fault } from './fault.ts';

/** Without persistence mode, nvidia-smi wakes each GPU in turn. */
const defaultTimeoutMs = 60_000;

const unjudgedSections = `applications_clocks bar1_memory_usage cc_protected_memory_usage clock_policy clocks
  clocks_event_reasons_counters default_applications_clocks driver_model encoder_stats fbc_stats
  gpu_memory_power_readings gpu_operation_mode gpu_power_readings gpu_virtualization_mode inforom_bbx_flush
  inforom_version max_clocks mig_devices module_power_readings pci_bridge_chip pcie_gen platformInfo
  power_profiles power_readings power_smoothing row_remapper_histogram supported_gpu_target_temp utilization
  aggregate_uncorrectable_sram_sources`.split(/\s+/);

/** What nvidia-smi said. It can both fail and describe the GPUs that are left. */
export interface Answer {
  text: string;
  log?: SmiLog;
  fault?: Fault;
}

export type QueryContext = Pick<CheckContext, 'signal' | 'timeoutMs' | 'saved'>;

const setUp = advice(
  "Install or reload the NVIDIA driver. In a container, use NVIDIA's runtime and ask for a GPU.",
);

export const noGpu = failure('GPU_NOT_FOUND', 'finds no GPU', setUp);

export const notListedFix = advice('Run "nvidia-smi -L" on the machine, and look for Xid errors in dmesg.');

const offTheBus = failure('DCGM_FR_FALLEN_OFF_BUS', 'cannot reach a GPU', reboot);

const faultsByStatus: Partial<Record<number, Fault>> = {
  6: noGpu,
  8: failure('GPU_POWER_CABLE', "finds a GPU's power cable loose", support(remedies.power)),
  9: failure('GPU_DRIVER_NOT_LOADED', 'finds no driver loaded', setUp),
  10: failure('GPU_INTERRUPT_PROBLEM', "finds a problem with a GPU's interrupts", support()),
  12: failure('GPU_NVML_MISSING', 'cannot load the NVML library', setUp),
  14: failure('DCGM_FR_CORRUPT_INFOROM', 'finds a corrupt infoROM', reset),
  15: offTheBus,
};

export async function queryGpus({
  signal,
  timeoutMs = defaultTimeoutMs,
  saved,
}: QueryContext): Promise<Answer> {
  if (saved) return answerOf(saved.text);
  const result = await observeProgram('nvidia-smi', ['-q', '-x'], { timeoutMs, signal });
  if (result.status !== undefined) return answerOf(result.stdout, result.stderr, result.status);
  const problem = result.reason.replace(/^nvidia-smi /, '');
  const fault =
    result.outcome === 'timed-out'
      ? failure(
          'NVIDIA_SMI_TIMEOUT',
          problem,
          advice('Look for Xid errors in dmesg, and reboot if it still hangs.'),
        )
      : failure('NVIDIA_SMI_FAILED', problem, setUp);
  return { text: '', fault };
}

function answerOf(text: string, stderr = '', status = 0): Answer {
  const fault = complaintOf(`${stderr}\n${text}`, status);
  try {
    return { text, log: parseNvidiaSmi(text, unjudgedSections), fault };
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    const problem = `gave output that cannot be read (${error.problem})${complaint(`${stderr}\n${text}`)}`;
    const fix = advice('The check needs the whole output of "nvidia-smi -q -x".');
    return { text, fault: fault ?? failure('NVIDIA_SMI_UNREADABLE', problem, fix) };
  }
}

function complaintOf(printed: string, status: number): Fault | undefined {
  // A GPU with no handle is left out of the XML, and only such a line tells of it, whatever the status.
  const prose = printed.replace(/<(processes|accounted_processes)>[^]*?<\/\1>/g, '');
  const lost = /^[ \t]*Unable to determine the device handle.*/im.exec(prose)?.[0];
  const corrupt = /^[ \t]*WARNING: infoROM is corrupted.*/im.exec(prose)?.[0];
  const known = lost ? offTheBus : faultsByStatus[corrupt && !status ? 14 : status];
  if (!known && !status) return undefined;
  const fault = known ?? failure('NVIDIA_SMI_FAILED', 'failed', setUp);
  const ending = status ? ` (exit status ${status})` : '';
  const said = complaint(lost ?? corrupt ?? prose).replace(/\.$/, '');
  return { ...fault, problem: `${fault.problem}${ending}${said}` };
}

export function identify({ busId, element }: SmiGpu, index: number): Gpu {
  const uuid = textAt(element, 'uuid');
  return { index, uuid: uuid?.startsWith('GPU-') ? uuid : undefined, pciAddress: busId };
}

/** The GPUs for a diagnostic to test. One that tested only those that still answer would pass a broken machine. */
export async function visibleGpus(context: QueryContext): Promise<Gpu[]> {
  const { log, fault } = await queryGpus(context);
  const gpus = log?.gpus ?? [];
  const obstacle = fault ?? (gpus.some(({ lost }) => lost) ? offTheBus : gpus.length ? undefined : noGpu);
  if (obstacle)
    throw new AicrError('unavailable', `nvidia-smi ${obstacle.problem}`, { remedy: obstacle.remedy });
  if ((log?.attachedGpus ?? 0) > gpus.length) {
    const { remedy } = notListedFix;
    throw new AicrError('unavailable', 'nvidia-smi counts more GPUs than it describes', { remedy });
  }
  return gpus.map(identify);
}
