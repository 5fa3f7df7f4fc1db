import { describe, expect, it } from 'vitest';
import { visibleGpus } from '../../../src/preflight/quick/query.ts';
import { quickCheck } from '../../../src/preflight/quick/quick.ts';
import { runPreflight } from '../../../src/preflight/run-checks.ts';
import { verdictOf } from '../../../src/report/report.ts';
import { gpuWith, processXml, uuidOf } from '../../support/gpu-health.ts';
import { onlyPrograms, printing, smiXml } from '../../support/host.ts';
import { hasSamples, listSamples, readSample } from '../../support/samples.ts';

/** With no text, it runs nvidia-smi. */
async function judge(text, { expectedGpus, ...options } = {}) {
  const saved = text === undefined ? undefined : { file: 'smi.xml', text };
  const { report, events } = await runPreflight({
    checks: { quick: quickCheck({ expectedGpus }) },
    saved,
    ...options,
  });
  const faults = events.filter(({ isHealthy }) => !isHealthy);
  return {
    verdict: verdictOf(report),
    events,
    faults,
    codes: faults.flatMap(({ errorCode }) => errorCode),
    problems: report.findings.filter(({ status }) => status === 'failed' || status === 'warning'),
    item: (id) => report.findings.find(({ rule }) => rule.id === `preflight/quick/${id}`),
  };
}

const volatile = 'ecc_errors/volatile';
const reason = 'clocks_event_reasons/clocks_event_reason';
const width = 'pci/pci_gpu_link_info/link_widths/current_link_width';
const [reset, reboot, support] = ['COMPONENT_RESET', 'RESTART_BM', 'CONTACT_SUPPORT'];

describe('a fault of one GPU', () => {
  it.each([
    ['temperature/gpu_temp', 'GPU is lost', 'failed', 'DCGM_FR_FALLEN_OFF_BUS', reboot],
    ['temperature/gpu_temp', 'GPU requires reset', 'failed', 'GPU_RESET_REQUIRED', reset],
    ['clocks/sm_clock', 'GPU is lost', 'failed', 'DCGM_FR_FALLEN_OFF_BUS', reboot],
    ['gpu_recovery_action', 'Reset', 'failed', 'GPU_RESET_REQUIRED', reset],
    ['gpu_recovery_action', 'Drain and Reset', 'failed', 'GPU_RESET_REQUIRED', reset],
    ['gpu_recovery_action', 'Reboot', 'failed', 'GPU_REBOOT_REQUIRED', reboot],
    ['gpu_recovery_action', 'Drain P2P', 'failed', 'GPU_RECOVERY_REQUIRED', support],
    ['gpu_reset_status/reset_required', 'Yes', 'failed', 'GPU_RESET_REQUIRED', reset],
    ['gpu_reset_status/drain_and_reset_recommended', 'Yes', 'failed', 'GPU_RESET_REQUIRED', reset],
    ...[
      'dram_uncorrectable',
      'sram_uncorrectable',
      'sram_uncorrectable_parity',
      'sram_uncorrectable_secded',
      'double_bit/total',
    ].map((name) => [`${volatile}/${name}`, '1', 'failed', 'DCGM_FR_VOLATILE_DBE_DETECTED', reset]),
    ['ecc_errors/aggregate/sram_threshold_exceeded', 'Yes', 'failed', 'DCGM_FR_SRAM_THRESHOLD', support],
    ['ecc_errors/unrepairable_memory', 'Yes', 'failed', 'GPU_MEMORY_UNREPAIRABLE', support],
    ['ecc_errors/channel_repair_pending', 'Yes', 'warning', 'GPU_REPAIR_PENDING', reset],
    ['ecc_errors/tpc_repair_pending', 'Yes', 'warning', 'GPU_REPAIR_PENDING', reset],
    ['remapped_rows/remapped_row_failure', 'Yes', 'failed', 'DCGM_FR_ROW_REMAP_FAILURE', support],
    ['remapped_rows/remapped_row_pending', 'Yes', 'warning', 'DCGM_FR_PENDING_ROW_REMAP', reset],
    ['retired_pages/pending_retirement', 'Yes', 'warning', 'DCGM_FR_PENDING_PAGE_RETIREMENTS', reset],
    ['retired_pages/pending_blacklist', 'Yes', 'warning', 'DCGM_FR_PENDING_PAGE_RETIREMENTS', reset],
    ['ecc_mode/pending_ecc', 'Disabled', 'warning', 'GPU_MODE_CHANGE_PENDING', 'NONE'],
    ['mig_mode/pending_mig', 'Enabled', 'warning', 'GPU_MODE_CHANGE_PENDING', 'NONE'],
    [`${reason}_hw_slowdown`, 'Active', 'failed', 'GPU_HW_SLOWDOWN', support],
    [`${reason}_hw_thermal_slowdown`, 'Active', 'failed', 'GPU_HW_THERMAL_SLOWDOWN', support],
    [`${reason}_hw_power_brake_slowdown`, 'Active', 'failed', 'GPU_HW_POWER_BRAKE', support],
    [`${reason}_sw_thermal_slowdown`, 'Active', 'warning', 'GPU_SW_THERMAL_SLOWDOWN', 'NONE'],
    ['temperature/gpu_temp_tlimit', '0 C', 'warning', 'GPU_TOO_HOT', 'NONE'],
    ['temperature/gpu_temp_tlimit', '-3 C', 'warning', 'GPU_TOO_HOT', 'NONE'],
    [width, '8x', 'warning', 'DCGM_FR_PCIE_WIDTH', 'NONE'],
    ['fabric/state', 'In Progress', 'failed', 'GPU_FABRIC_PENDING', 'NONE'],
    ['fabric/state', 'Not Started', 'failed', 'GPU_FABRIC_ERROR', support],
    ['fabric/status', 'Insufficient Resources', 'failed', 'GPU_FABRIC_ERROR', support],
    ['fabric/health/summary', 'Unhealthy', 'failed', 'GPU_FABRIC_UNHEALTHY', support],
    ['fabric/health/route_unhealthy', 'True', 'failed', 'GPU_FABRIC_UNHEALTHY', support],
    ['fabric/health/incorrect_configuration', 'No Partition', 'failed', 'GPU_FABRIC_UNHEALTHY', support],
    ['fabric/health/summary', 'Limited Capacity', 'warning', 'GPU_FABRIC_DEGRADED', 'NONE'],
    ['fabric/health/bandwidth', 'Degraded', 'warning', 'GPU_FABRIC_DEGRADED', 'NONE'],
    ['fabric/health/route_recovery_in_progress', 'True', 'warning', 'GPU_FABRIC_DEGRADED', 'NONE'],
    ['fabric/health/access_timeout_recovery', 'True', 'warning', 'GPU_FABRIC_DEGRADED', 'NONE'],
    ['processes', processXml(7, 'C', 'python'), 'warning', 'GPU_IN_USE', 'NONE'],
    ['fb_memory_usage/used', '40000 MiB', 'warning', 'GPU_IN_USE', 'NONE'],
    [`${volatile}/dram_uncorrectable`, 'ERR!', 'failed', 'GPU_VALUE_UNREADABLE', 'NONE'],
    [`${volatile}/dram_uncorrectable`, 'Unknown Error', 'warning', 'GPU_VALUE_UNREADABLE', 'NONE'],
  ])('%s of "%s" is %s', async (path, text, status, code, action) => {
    const { problems, faults } = await judge(smiXml(gpuWith(), gpuWith({ [path]: text }, 1)));
    expect(problems).toMatchObject([{ status, remedy: expect.stringMatching(/\w/) }]);
    expect(problems[0].message).toContain(`GPU 1 (${uuidOf(1)}, 00000000:11:00.0)`);
    expect(faults).toMatchObject([
      {
        errorCode: [code],
        recommendedAction: action,
        isFatal: status === 'failed' && action !== 'NONE',
        entitiesImpacted: [
          { entityType: 'GPU_UUID', entityValue: uuidOf(1) },
          { entityType: 'PCI', entityValue: '00000000:11:00.0' },
        ],
      },
    ]);
  });

  it.each([
    [2, []],
    [3, ['DCGM_FR_RETIRED_PAGES_LIMIT']],
  ])('sums 60 and %i retired pages', async (count, codes) => {
    const gpu = gpuWith({
      'retired_pages/multiple_single_bit_retirement/retired_count': '60',
      'retired_pages/double_bit_retirement/retired_count': String(count),
    });
    expect((await judge(smiXml(gpu))).codes).toEqual(codes);
  });

  it('is read under the names of older drivers', async () => {
    const gpu = gpuWith({
      [`${reason}_hw_slowdown`]: 'Active',
      'temperature/gpu_temp_tlimit': 'N/A',
      'temperature/gpu_temp_slow_threshold': '35 C',
    }).replaceAll('clocks_event', 'clocks_throttle');
    expect((await judge(smiXml(gpu))).codes).toEqual(['GPU_HW_SLOWDOWN', 'GPU_TOO_HOT']);
  });
});

describe('what is no fault', () => {
  it('passes lifetime and correctable errors, a power cap, replays and a display server', async () => {
    const gpu = gpuWith({
      'ecc_errors/aggregate/dram_uncorrectable': '4',
      [`${volatile}/dram_correctable`]: '90',
      [`${reason}_sw_power_cap`]: 'Active',
      'pci/replay_counter': '12',
      processes: processXml(3, 'G', 'Xorg'),
    });
    const { problems, events, item } = await judge(smiXml(gpu), { nodeName: 'gpu-1' });
    expect(problems).toEqual([]);
    expect(item('ecc').message).toContain('4 in its lifetime');
    expect(events).toMatchObject([
      { agent: 'preflight-quick', nodeName: 'gpu-1', isHealthy: true, recommendedAction: 'NONE' },
    ]);
  });

  it.each([
    ['ecc', `${volatile}/dram_uncorrectable`, 'N/A'],
    ['pcie', width, undefined],
    ['temperature', 'temperature/gpu_temp_tlimit', 'N/A'],
    ['recovery', 'gpu_recovery_action', undefined],
    ['processes', 'processes', 'N/A'],
  ])('skips %s, and does not pass it, when it is not reported', async (id, path, text) => {
    expect((await judge(smiXml(gpuWith()))).item(id).status).toBe('passed');
    expect((await judge(smiXml(gpuWith({ [path]: text })))).item(id).status).toBe('skipped');
  });

  it('shows only the program of a process, and takes nothing in its name for a fault', async () => {
    const name = '/home/a/train --token=s3cret & GPU is lost\nUnable to determine the device handle <b>';
    const { problems } = await judge(smiXml(gpuWith({ processes: processXml(7, 'C+G', name) })));
    expect(problems).toMatchObject([{ message: expect.stringMatching(/in use by train \(PID 7\)\.$/) }]);
  });
});

describe('the machine', () => {
  const two = smiXml(gpuWith(), gpuWith({}, 1));

  it.each([
    [2, 'passed', []],
    [3, 'failed', [{ errorCode: ['GPU_COUNT_LOW'], isFatal: true, recommendedAction: reboot }]],
    [1, 'warning', [{ errorCode: ['GPU_COUNT_HIGH'], isFatal: false }]],
    [undefined, 'skipped', []],
  ])('with two GPUs of %s expected is %s', async (expectedGpus, status, faults) => {
    const result = await judge(two, { expectedGpus });
    expect(result.item('count').status).toBe(status);
    expect(result.faults).toMatchObject(faults);
  });

  it('counts the GPUs that are described, not those that are claimed', async () => {
    const claimed = two.replace('<attached_gpus>2', '<attached_gpus>8');
    expect(await judge(claimed)).toMatchObject({ verdict: 'passed', codes: ['GPU_NOT_LISTED'] });
    expect((await judge(claimed, { expectedGpus: 8 })).verdict).toBe('failed');
  });

  it('warns of a GPU that reports only its name', async () => {
    const { codes } = await judge(smiXml('<gpu id="0"><product_name>T4</product_name></gpu>'));
    expect(codes).toEqual(['GPU_HEALTH_UNREPORTED']);
  });

  it.each([
    ['no GPU', smiXml(), 'GPU_NOT_FOUND'],
    ['nothing', '', 'NVIDIA_SMI_UNREADABLE'],
    ['half a report', two.slice(0, two.length / 2), 'NVIDIA_SMI_UNREADABLE'],
    ['an empty GPU', smiXml('<gpu id="0"></gpu>'), 'GPU_VALUE_UNREADABLE'],
    [
      'a GPU with no handle',
      `Unable to determine the device handle for GPU2: Unknown Error\n${two}`,
      'DCGM_FR_FALLEN_OFF_BUS',
    ],
    [
      'a corrupt infoROM',
      `${two}WARNING: infoROM is corrupted at gpu 0000:10:00.0\n`,
      'DCGM_FR_CORRUPT_INFOROM',
    ],
  ])('fails on %s', async (_, text, code) => {
    expect(await judge(text)).toMatchObject({ verdict: 'failed', events: [{ errorCode: [code] }] });
  });
});

describe('nvidia-smi', () => {
  it.each([
    [6, 'GPU_NOT_FOUND', 'NONE'],
    [8, 'GPU_POWER_CABLE', support],
    [9, 'GPU_DRIVER_NOT_LOADED', 'NONE'],
    [10, 'GPU_INTERRUPT_PROBLEM', support],
    [12, 'GPU_NVML_MISSING', 'NONE'],
    [14, 'DCGM_FR_CORRUPT_INFOROM', reset],
    [15, 'DCGM_FR_FALLEN_OFF_BUS', reboot],
    [255, 'NVIDIA_SMI_FAILED', 'NONE'],
  ])('fails the check with exit status %i', async (status, code, action) => {
    onlyPrograms({ 'nvidia-smi': `echo It broke.; exit ${status}` });
    expect(await judge()).toMatchObject({
      problems: [
        { status: 'failed', message: expect.stringContaining(`(exit status ${status}): It broke.`) },
      ],
      events: [{ errorCode: [code], recommendedAction: action, isFatal: action !== 'NONE' }],
    });
  });

  it('has what it printed judged although it failed', async () => {
    const xml = smiXml(gpuWith({ [width]: '4x' }));
    onlyPrograms({ 'nvidia-smi': `${printing(xml)}; exit 15` });
    expect((await judge()).codes).toEqual(['DCGM_FR_FALLEN_OFF_BUS', 'DCGM_FR_PCIE_WIDTH']);
  });

  it.each([
    ['is missing', {}, 'NVIDIA_SMI_FAILED'],
    ['hangs', { 'nvidia-smi': 'sleep 600' }, 'NVIDIA_SMI_TIMEOUT'],
  ])('fails the check when it %s', async (_, programs, code) => {
    onlyPrograms(programs);
    expect(await judge(undefined, { timeoutMs: 200 })).toMatchObject({
      verdict: 'failed',
      events: [{ errorCode: [code], isFatal: false }],
    });
  });

  it('lists the GPUs for a diagnostic, unless one is lost', async () => {
    onlyPrograms({ 'nvidia-smi': printing(smiXml(gpuWith())) });
    expect(await visibleGpus({})).toEqual([{ index: 0, uuid: uuidOf(0), pciAddress: '00000000:10:00.0' }]);
    onlyPrograms({ 'nvidia-smi': printing(smiXml(gpuWith(), gpuWith({ uuid: 'GPU is lost' }, 1))) });
    await expect(visibleGpus({})).rejects.toThrow('cannot reach a GPU');
  });
});

describe.skipIf(!hasSamples)('the corpus', () => {
  const ofMemory = ['DCGM_FR_VOLATILE_DBE_DETECTED on 0A', 'DCGM_FR_ROW_REMAP_FAILURE on 0A'];
  const expected = {
    'mock-nvml/qx-gb200-lost.xml': [...ofMemory, 'DCGM_FR_FALLEN_OFF_BUS on 0B'],
    'mock-nvml/qx-gb200-ecc-injected.xml': ofMemory,
    'mock-nvml/qx-gb200-fabric-degraded.xml': ['GPU_FABRIC_UNHEALTHY on 0B'],
  };

  it.each(listSamples('nvidia-smi', '.xml'))('%s', async (file) => {
    const { verdict, faults } = await judge(readSample('nvidia-smi', file));
    const fatal = faults
      .filter(({ isFatal }) => isFatal)
      .map(
        ({ errorCode, entitiesImpacted }) =>
          `${errorCode[0]} on ${entitiesImpacted[1].entityValue.split(':')[1]}`,
      );
    expect([...new Set(fatal)]).toEqual(expected[file] ?? []);
    expect(verdict).toBe(file in expected ? 'failed' : 'passed');
  });
});
