import { expect, it } from 'vitest';
import { options } from '../../../src/commands/preflight.ts';
import { quickCheck } from '../../../src/preflight/quick/quick.ts';
import { runPreflight } from '../../../src/preflight/run-checks.ts';
import { gpuWith } from '../../support/gpu-health.ts';
import { smiXml } from '../../support/host.ts';

it('offers only items that the quick check judges', async () => {
  const silentGpu = '<gpu id="0000:0B:00.0"><product_name>Tesla T4</product_name></gpu>';
  const saved = { file: 'smi.xml', text: smiXml(gpuWith(), silentGpu) };
  const { report } = await runPreflight({ checks: { quick: quickCheck() }, saved });
  const rules = report.findings.map(({ rule }) => rule.id);
  expect(options.failOn.choices.filter((item) => !rules.includes(`preflight/quick/${item}`))).toEqual([]);
});
