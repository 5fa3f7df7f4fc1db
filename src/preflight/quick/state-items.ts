import { clip } from '../../report/phrases.ts';
import { advice, failure, reboot, remedies, reset, support, warning } from './fault.ts';
import { given, isSame, type Item, type Readings, type Verdict } from './readings.ts';

function recovery(action: string): Verdict {
  if (isSame(action, 'None')) return false;
  const problem = `asks for the recovery action "${clip(action, 80)}"`;
  if (/reset/i.test(action)) return failure('GPU_RESET_REQUIRED', problem, reset);
  if (/reboot/i.test(action)) return failure('GPU_REBOOT_REQUIRED', problem, reboot);
  return failure('GPU_RECOVERY_REQUIRED', problem, support());
}

function pendingMode({ text }: Readings, mode: 'ecc' | 'mig'): Verdict {
  const [current, pending] = ['current', 'pending'].map((when) => text(`${mode}_mode/${when}_${mode}`));
  if (current === undefined || pending === undefined) return undefined;
  const problem = `has ${mode.toUpperCase()} ${clip(current, 20)}, and ${clip(pending, 20)} after its next reset`;
  return current !== pending && warning('GPU_MODE_CHANGE_PENDING', problem, advice(remedies.reset));
}

/** Driver 535 renamed throttle reasons to event reasons. */
function isSlowed({ flag }: Readings, reason: string): boolean | undefined {
  const under = (word: string): boolean | undefined =>
    flag(`clocks_${word}_reasons/clocks_${word}_reason_${reason}`, 'Active', 'Not Active');
  return under('event') ?? under('throttle');
}

export const stateItems: Item[] = [
  {
    id: 'recovery',
    name: 'Recovery action',
    sound: 'The driver asks for no reset or reboot.',
    judge: ({ text, flag }) => [
      given(text('gpu_recovery_action'), recovery),
      flag('gpu_reset_status/reset_required') && failure('GPU_RESET_REQUIRED', 'needs a reset', reset),
      flag('gpu_reset_status/drain_and_reset_recommended') &&
        failure('GPU_RESET_REQUIRED', 'should be drained and reset', reset),
    ],
  },
  {
    id: 'pending-mode',
    name: 'Pending mode change',
    sound: 'No change of ECC or MIG mode awaits a reset.',
    judge: (readings) => [pendingMode(readings, 'ecc'), pendingMode(readings, 'mig')],
  },
  {
    id: 'slowdown',
    name: 'Thermal and power braking',
    sound: 'Neither heat nor a power brake is slowing the clocks.',
    judge: (readings) => [
      isSlowed(readings, 'hw_thermal_slowdown') &&
        failure('GPU_HW_THERMAL_SLOWDOWN', 'is braked by its hardware for heat', support(remedies.cooling)),
      isSlowed(readings, 'hw_power_brake_slowdown') &&
        failure('GPU_HW_POWER_BRAKE', 'is slowed by the power brake', support(remedies.power)),
      isSlowed(readings, 'hw_slowdown') &&
        failure(
          'GPU_HW_SLOWDOWN',
          'is in hardware slowdown',
          support(`${remedies.cooling} ${remedies.power}`),
        ),
      isSlowed(readings, 'sw_thermal_slowdown') &&
        warning('GPU_SW_THERMAL_SLOWDOWN', 'is slowed by its driver for heat', advice(remedies.cooling)),
    ],
  },
  {
    id: 'temperature',
    name: 'Temperature',
    sound: 'The GPU is below its temperature limit.',
    judge({ number }) {
      const hot = (problem: string): Verdict => warning('GPU_TOO_HOT', problem, advice(remedies.cooling));
      // Newer GPUs give the degrees that are left, in place of a limit.
      const headroom = number('temperature/gpu_temp_tlimit');
      if (headroom !== undefined) return [headroom <= 0 && hot(`has ${headroom} C of thermal headroom`)];
      const [now, limit] = [number('temperature/gpu_temp'), number('temperature/gpu_temp_slow_threshold')];
      if (now === undefined || limit === undefined) return [];
      return [now >= limit && hot(`is at ${now} C, and slows down at ${limit} C`)];
    },
  },
];
