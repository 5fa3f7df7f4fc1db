import { clip } from '../../report/phrases.ts';
import { advice, failure, support, warning } from './fault.ts';
import { given, isSame, type Item, type Readings, type Verdict } from './readings.ts';

const checkFabric = 'Check that Fabric Manager runs, and read its log and "nvidia-smi nvlink --status".';

function registration({ text }: Readings): Verdict {
  const state = text('fabric/state');
  if (state !== undefined && !isSame(state, 'Completed')) {
    const problem = `has not joined the NVLink fabric: its state is "${clip(state, 80)}"`;
    // CUDA cannot start yet, but the machine may only be booting.
    return isSame(state, 'In Progress')
      ? failure('GPU_FABRIC_PENDING', problem, advice(`Try again in a minute. ${checkFabric}`))
      : failure('GPU_FABRIC_ERROR', problem, support(checkFabric));
  }
  return given(text('fabric/status'), (status) => {
    const problem = `could not join the NVLink fabric: "${clip(status, 80)}"`;
    return !isSame(status, 'Success') && failure('GPU_FABRIC_ERROR', problem, support(checkFabric));
  });
}

function fabricHealth({ text, flag }: Readings): Verdict[] {
  const isTrue = (name: string): boolean | undefined => flag(`fabric/health/${name}`, 'True', 'False');
  const broken = (problem: string): Verdict => failure('GPU_FABRIC_UNHEALTHY', problem, support(checkFabric));
  const degraded = (problem: string): Verdict => warning('GPU_FABRIC_DEGRADED', problem, advice(checkFabric));
  return [
    isTrue('route_unhealthy') && broken('has an unhealthy fabric route'),
    given(text('fabric/health/summary'), (summary) => {
      if (isSame(summary, 'Healthy')) return false;
      const problem = `reports its fabric as "${clip(summary, 80)}"`;
      return isSame(summary, 'Limited Capacity') ? degraded(problem) : broken(problem);
    }),
    given(
      text('fabric/health/incorrect_configuration'),
      (what) => !isSame(what, 'None') && broken(`has a misconfigured fabric: "${clip(what, 80)}"`),
    ),
    flag('fabric/health/bandwidth', 'Degraded', 'Full') && degraded('has degraded fabric bandwidth'),
    isTrue('route_recovery_in_progress') && degraded('is recovering a fabric route'),
    isTrue('access_timeout_recovery') && degraded('is recovering from a fabric timeout'),
  ];
}

export const linkItems: Item[] = [
  {
    id: 'pcie',
    name: 'PCIe link',
    sound: 'The PCIe link has its full width.',
    // The generation drops at idle and the replay counter is a lifetime total, so neither is judged.
    judge({ number }) {
      const [now, most] = ['current', 'max'].map((which) =>
        number(`pci/pci_gpu_link_info/link_widths/${which}_link_width`),
      );
      if (now === undefined || most === undefined) return [];
      const fix = advice('Reseat the GPU and its riser, unless the slot or instance type has fewer lanes.');
      return [now < most && warning('DCGM_FR_PCIE_WIDTH', `uses ${now} of its ${most} PCIe lanes`, fix)];
    },
  },
  {
    id: 'fabric',
    name: 'NVLink fabric',
    sound: 'The fabric reports no fault.',
    judge: (readings) => [registration(readings), ...fabricHealth(readings)],
  },
];
