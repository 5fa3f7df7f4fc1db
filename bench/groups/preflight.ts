import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gpuWith } from '../../test/support/gpu-health.ts';
import { smiXml } from '../../test/support/host.ts';
import { hasSamples, readSample } from '../../test/support/samples.ts';
import type { Prepare } from '../group.ts';

/** A real GPU has about 250 readings. */
function generated(): string {
  const others = Array.from({ length: 230 }, (_, n) => [`group_${n % 25}/other_reading_${n}`, 'N/A']);
  return smiXml(...Array.from({ length: 8 }, (_, index) => gpuWith(Object.fromEntries(others), index)));
}

export const prepare: Prepare = ({ dist, cwd }) => {
  const capture = join(cwd, 'smi.xml');
  writeFileSync(capture, hasSamples ? readSample('nvidia-smi', 'nvidia-qx-b200.xml') : generated());
  writeFileSync(join(cwd, 'nvidia-smi'), '#!/bin/sh\nexec cat smi.xml\n', { mode: 0o755 });
  const args = [join(dist, 'aicr.cjs'), 'preflight', '--expected-gpus', '8'];
  const budget = { maxRatio: 4, maxMebibytes: 90 };
  return {
    input: hasSamples ? 'a capture of 8 B200 GPUs' : 'a generated capture of 8 GPUs',
    rows: [
      { name: '`preflight --from`', args: [...args, '--from', capture], ...budget },
      {
        name: '`preflight`, with a stand-in `nvidia-smi`',
        args,
        env: { PATH: `${cwd}:${process.env.PATH}` },
        ...budget,
      },
    ],
  };
};
