import { counted } from '../../report/phrases.ts';
import { failure, reset, support, warning } from './fault.ts';
import { given, total, type Item, type Readings } from './readings.ts';

/** DCGM's limit. */
const maxRetiredPages = 63;

function uncorrectable(readings: Readings, period: 'volatile' | 'aggregate'): number | undefined {
  const counters = [
    'dram_uncorrectable',
    'sram_uncorrectable',
    'sram_uncorrectable_parity',
    'sram_uncorrectable_secded',
    'double_bit/total',
  ];
  return total(
    readings,
    counters.map((counter) => `ecc_errors/${period}/${counter}`),
  );
}

export const memoryItems: Item[] = [
  {
    id: 'ecc',
    name: 'Uncorrectable ECC errors',
    sound: 'No uncorrectable ECC error since the driver loaded.',
    judge: (readings) => [
      given(uncorrectable(readings, 'volatile'), (count) => {
        const problem = `has had ${counted(count, 'uncorrectable ECC error')} since the driver loaded`;
        return count !== 0 && failure('DCGM_FR_VOLATILE_DBE_DETECTED', problem, reset);
      }),
    ],
    note(readings) {
      const count = uncorrectable(readings, 'aggregate');
      return count ? `It has had ${count} in its lifetime.` : undefined;
    },
  },
  {
    id: 'memory-repair',
    name: 'Memory repair',
    sound: 'No memory is reported as worn out or awaiting repair.',
    judge: ({ flag }) => [
      flag('ecc_errors/aggregate/sram_threshold_exceeded') &&
        failure('DCGM_FR_SRAM_THRESHOLD', 'has passed its limit of SRAM errors', support()),
      flag('ecc_errors/unrepairable_memory') &&
        failure('GPU_MEMORY_UNREPAIRABLE', 'has memory that cannot be repaired', support()),
      flag('ecc_errors/channel_repair_pending') &&
        warning('GPU_REPAIR_PENDING', 'has a memory channel repair pending', reset),
      flag('ecc_errors/tpc_repair_pending') &&
        warning('GPU_REPAIR_PENDING', 'has a TPC repair pending', reset),
    ],
  },
  {
    id: 'row-remap',
    name: 'Row remapping',
    sound: 'No row remap has failed or is pending.',
    judge: ({ flag }) => [
      flag('remapped_rows/remapped_row_failure') &&
        failure('DCGM_FR_ROW_REMAP_FAILURE', 'has failed to remap a memory row', support()),
      flag('remapped_rows/remapped_row_pending') &&
        warning('DCGM_FR_PENDING_ROW_REMAP', 'has a row remap pending', reset),
    ],
  },
  {
    id: 'retired-pages',
    name: 'Retired pages',
    sound: `Fewer than ${maxRetiredPages} pages are retired, and none is pending.`,
    judge(readings) {
      const causes = ['multiple_single_bit_retirement', 'double_bit_retirement'];
      const counters = causes.map((cause) => `retired_pages/${cause}/retired_count`);
      const pending = ['pending_retirement', 'pending_blacklist'].map((name) =>
        readings.flag(`retired_pages/${name}`),
      );
      return [
        given(
          total(readings, counters),
          (count) =>
            count >= maxRetiredPages &&
            failure('DCGM_FR_RETIRED_PAGES_LIMIT', `has retired ${count} memory pages`, support()),
        ),
        (pending.includes(true) || (pending[0] ?? pending[1])) &&
          warning('DCGM_FR_PENDING_PAGE_RETIREMENTS', 'has a page retirement pending', reset),
      ];
    },
  },
];
