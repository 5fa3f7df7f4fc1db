import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { dcgmDiagFrom } from '../../../../src/commands/execute/preflight-diag.ts';
import { dcgmDiag } from '../../../../src/preflight/dcgm/check.ts';
import { checkContext, failures, isRunning, linesOf, statuses } from '../../../support/diagnostics.ts';
import { onlyPrograms, printing } from '../../../support/host.ts';
import { hasSamples, listSamples, readSample } from '../../../support/samples.ts';

const check = dcgmDiag({ level: 2, host: 'engine.invalid', attempts: 3, retryMs: 1 });
const judge = (text) => check(checkContext({ text }));

const on = (id, status, ...errors) => ({
  entity_group: 'GPU',
  entity_id: id,
  status,
  warnings: errors.map((error_id) => ({ error_id, warning: `Error ${error_id}.` })),
});
const output = (root, tests) =>
  JSON.stringify({ [root]: { test_categories: [{ category: 'Hardware', tests }] } }, null, '\t');
const v4 = (results, test_summary = undefined) =>
  output('DCGM Diagnostic', [{ name: 'memory_bandwidth', results, test_summary }]);
const v3 = (name, ...results) => output('DCGM GPU Diagnostic', [{ name, results }]);

const discovery = ['GPU-xxxx', 'GPU-bbbb', 'GPU-yyyy', 'GPU-aaaa']
  .map((uuid, id) => `| ${id}      | Name: H100 |\n|        | Device UUID: ${uuid}   |\n+---+---+`)
  .join('\n');

function engine(diag, discover = printing(discovery)) {
  const folder = onlyPrograms({
    dcgmi: `here=$(dirname "$0"); echo "$@" >> "$here/calls"\nif [ "$1" = discovery ]; then ${discover}; exit; fi\n${diag}`,
  });
  return (name = 'calls') => linesOf(join(folder, name));
}
const healthy = printing(v4([on(3, 'Pass'), on(1, 'Pass')]));
const notTested = {
  isFatal: false,
  isHealthy: false,
  recommendedAction: 'NONE',
  errorCode: ['DCGM_NOT_TESTED'],
};

describe('saved output', () => {
  it.each([
    [4, 'VOLATILE_DBE_DETECTED', 'COMPONENT_RESET', true],
    [81, 'UNCONTAINED_ERROR', 'RESTART_VM', true],
    [120, 'FALLEN_OFF_BUS', 'RESTART_BM', true],
    [52, 'FAULTY_MEMORY', 'CONTACT_SUPPORT', true],
    [999, '999', 'CONTACT_SUPPORT', true],
    [101, 'XID_ERROR', 'NONE', false],
  ])('fails error %i, %s, with the action %s', async (id, name, recommendedAction, isFatal) => {
    const result = await judge(v4([on(0, 'Pass'), on(1, 'Fail', id)]));
    expect(failures(result)).toMatchObject([
      { name: 'memory_bandwidth on GPU 1', remedy: expect.any(String) },
    ]);
    expect(result.events).toMatchObject([
      {
        checkName: 'DcgmDiagnosticMemoryBandwidth',
        errorCode: [`DCGM_FR_${name}`],
        recommendedAction,
        isFatal,
      },
    ]);
  });

  it.each([
    ['DCGM 4', v4([on(0, 'Fail', 29)], { ...on(undefined, 'Fail', 29) })],
    [
      'DCGM 3.3',
      v3('Persistence Mode', {
        status: 'Fail',
        gpu_id: 0,
        warnings: [null, { warnings: 'off', error_id: 29 }],
      }),
    ],
    ['DCGM 3.1', v3('Persistence Mode', { status: 'Fail', warnings: 'It is off.' })],
  ])('only warns of persistence mode in %s', async (_, text) => {
    const result = await judge(text);
    expect(statuses(result)).toEqual(['warning']);
    expect(result.events).toMatchObject([
      { isFatal: false, errorCode: ['DCGM_FR_PERSISTENCE_MODE'] },
      { isHealthy: true },
    ]);
  });

  it('takes the gravest action, whatever stands beside it', async () => {
    const { events } = await judge(v4([on(0, 'Fail', 29, 101, 4, 120)]));
    expect(events).toMatchObject([{ recommendedAction: 'RESTART_BM', isFatal: true }]);
  });

  it.each([
    ['an error of no GPU', v4([on(0, 'Fail', 29)], on(undefined, 'Fail', 29, 108)), 'memory_bandwidth'],
    ['a summary that fails alone', v4([on(0, 'Pass')], { status: 'Fail' }), 'memory_bandwidth'],
    ['a summary with no results', v4(undefined, { status: 'Fail' }), 'memory_bandwidth'],
    [
      'the text warning of DCGM 3',
      v3('PCIe', { gpu_ids: '2', status: 'Fail', warnings: 'Slow.' }),
      'PCIe on GPU 2',
    ],
    [
      'one iteration of several',
      `{"iterations": [${v4([on(0, 'Fail', 52)])}, ${v4([on(0, 'Pass')])}], "Overall Result": "Fail"}`,
      'memory_bandwidth on GPU 0',
    ],
  ])('fails %s', async (_, text, name) => {
    expect(failures(await judge(text))).toMatchObject([{ name }]);
  });

  it.each([
    ['', 'there is no JSON'],
    ['{}', 'there is no "DCGM Diagnostic"'],
    [v4([on(0, 'Pass')]).slice(0, -20), 'saved.txt:'],
    [`Error: no\n${v4([on(0, 'Fine')])}`, 'saved.txt:14:'],
    [v4([]), 'DCGM gave no results'],
    [v4([on(0, 'Skip'), on(1, 'Not Run')]), 'DCGM skipped every test'],
    [v4([on(0, 'Pass'), on(1, 'Skip')]), 'DCGM ran no test on GPU 1'],
    ['{"DCGM Diagnostic": {"runtime_error": "No GPU."}}', 'DCGM could not finish: No GPU.'],
    [`{"iterations": [${v4([on(0, 'Pass')])}], "Overall Result": "Fail"}`, 'do not explain'],
  ])('never passes output %# that proves nothing', async (text, message) => {
    const result = await judge(text);
    expect(failures(result)).toMatchObject([{ message: expect.stringContaining(message) }]);
    expect(result.events).toMatchObject([notTested]);
  });
});

describe('a live run', () => {
  it("tests the visible GPUs by the engine's ids, and names them by UUID", async () => {
    const calls = engine(`${printing(v4([on(3, 'Fail', 85), on(1, 'Pass')]))}; exit 205`);
    const result = await check(checkContext());
    expect(calls()[1]).toBe('diag -r 2 -j --host engine.invalid -i 3,1');
    expect(failures(result)[0].message).toContain('GPU 0 (GPU-aaaa), which DCGM calls GPU 3');
    expect(result.events).toMatchObject([
      { entitiesImpacted: [{ entityType: 'GPU_UUID', entityValue: 'GPU-aaaa' }] },
    ]);
  });

  it.each(['1', 'GPU-bb'])('keeps to CUDA_VISIBLE_DEVICES=%s', async (list) => {
    const calls = engine(printing(v4([on(1, 'Pass')])));
    expect(statuses(await check(checkContext({ env: { CUDA_VISIBLE_DEVICES: list } })))).toEqual(['passed']);
    expect(calls()[1]).toMatch(/-i 1$/);
  });

  it.each([
    [{}, {}, '-r 2 -j --host localhost'],
    [{}, { KUBERNETES_SERVICE_HOST: 'api.invalid' }, '--host nvidia-dcgm.gpu-operator.svc:5555'],
    [{}, { DCGM_DIAG_LEVEL: '4', DCGM_HOSTENGINE_ADDR: 'a.invalid' }, '-r 4 -j --host a.invalid'],
    [{ dcgmLevel: '1', dcgmHost: 'b.invalid' }, { DCGM_DIAG_LEVEL: '9' }, '-r 1 -j --host b.invalid'],
  ])('takes the flags %j, then the variables %j', async (values, env, args) => {
    const calls = engine(healthy);
    await dcgmDiagFrom(values, env)(checkContext());
    expect(calls()[1]).toContain(args);
  });

  it('refuses a level that does not exist', () => {
    expect(() => dcgmDiagFrom({}, { DCGM_DIAG_LEVEL: '5' })).toThrow('DCGM_DIAG_LEVEL cannot be "5"');
  });

  it('tries a busy engine again', async () => {
    engine(`[ $(wc -l < "$here/calls") -lt 4 ] && exit 217\n${healthy}`);
    expect((await check(checkContext())).events).toMatchObject([{ isHealthy: true }]);
  });

  it('blames no GPU for an engine that stays busy', async () => {
    const calls = engine('exit 222');
    const result = await check(checkContext());
    expect(calls()).toHaveLength(4);
    expect(failures(result)[0].message).toContain('stayed busy');
    expect(result.events).toMatchObject([notTested]);
  });

  it.each([
    ['a missing dcgmi', () => onlyPrograms(), 'dcgmi is not on PATH'],
    [
      "another node's engine",
      () => engine(healthy, 'echo "0 GPUs found."'),
      'does not list GPU 0 (GPU-aaaa)',
    ],
    [
      'no engine',
      () => engine('', 'echo "Error: unable to establish a connection"; exit 255'),
      'a connection',
    ],
    ['prose', () => engine('echo Hello'), 'there is no JSON: Hello'],
    ['a GPU left out', () => engine(printing(v4([on(3, 'Pass')]))), 'no test on GPU 1 (GPU-bbbb)'],
    ['passes with an error status', () => engine(`${healthy}; exit 226`), 'do not explain'],
  ])('fails on %s', async (_, prepare, message) => {
    prepare();
    const result = await check(checkContext());
    expect(failures(result)).toMatchObject([{ message: expect.stringContaining(message) }]);
    expect(result.events).toMatchObject([notTested]);
  });

  const hanging = `trap 'echo stopped > "$here/stop"; exit' TERM
    (trap '' TERM; exec sleep 600) > /dev/null 2>&1 &
    echo $! > "$here/pid"; wait`;

  it('lets dcgmi stop its run when cancelled, then ends its whole group', async () => {
    const read = engine(hanging);
    const controller = new AbortController();
    const result = check(checkContext({ signal: controller.signal }));
    await vi.waitFor(() => expect(read('pid')[0]).toMatch(/\d/), 20_000);
    controller.abort(new Error('cancelled'));
    await expect(result).rejects.toThrow('cancelled');
    expect(read('stop')).toEqual(['stopped']);
    await vi.waitFor(() => expect(isRunning(read('pid')[0])).toBe(false), 20_000);
  });

  it('fails a dcgmi that hangs, even if it ignores SIGTERM', { timeout: 30_000 }, async () => {
    engine('', "trap '' TERM; sleep 600");
    expect(failures(await check(checkContext({ timeoutMs: 200 })))[0].message).toContain('did not answer');
  });
});

describe('what a run left out', () => {
  const both = (status, ...errors) => [on(3, status, ...errors), on(1, status, ...errors)];
  const of = (categories, beside = {}) =>
    JSON.stringify({
      'DCGM Diagnostic': {
        test_categories: Object.entries(categories).map(([category, results]) => ({
          category,
          tests: [{ name: category.toLowerCase(), results }],
        })),
      },
      ...beside,
    });
  const live = (level, text) => {
    engine(printing(text));
    return dcgmDiagFrom({ dcgmLevel: String(level), dcgmHost: 'engine.invalid' }, {})(checkContext());
  };

  it.each([
    [{ Deployment: both('Fail', 29), Hardware: both('Skip') }, 'GPU 0'],
    [{ Deployment: both('Pass'), Hardware: [on(3, 'Pass'), on(1, 'Skip')] }, 'GPU 1'],
    [{ Deployment: both('Pass'), Hardware: [on(3, 'Pass')] }, 'GPU 1'],
    [{ Deployment: [{ status: 'Pass' }], Hardware: [{ status: 'Pass' }] }, 'GPU 0'],
    [{ Deployment: both('Pass') }, 'GPU 0'],
  ])('fails run %# of level 2, in which a GPU had no hardware test', async (categories, gpu) => {
    const result = await live(2, of(categories));
    expect(failures(result)).toMatchObject([
      { message: expect.stringContaining(`no hardware test on ${gpu}`) },
    ]);
    expect(result.events.at(-1)).toMatchObject(notTested);
    expect(result.events.filter(({ isHealthy }) => isHealthy)).toEqual([]);
  });

  it.each([
    [3, { Hardware: both('Pass'), Stress: both('Skip') }, 'no stress test'],
    [2, { Integration: both('Pass'), Hardware: [on(3, 'Pass')] }, 'no result for GPU 1'],
  ])('warns of a part of level %i that did not run', async (level, categories, message) => {
    const result = await live(level, of(categories));
    expect(failures(result)).toEqual([]);
    expect(result.findings.at(-1)).toMatchObject({
      status: 'warning',
      message: expect.stringContaining(message),
    });
  });

  it('passes level 1 of DCGM 3, which names a GPU only to warn of it', async () => {
    const text = of({ Deployment: [{ status: 'Pass' }, on(3, 'Fail', 29)] });
    expect(statuses(await live(1, text))).toEqual(['passed', 'warning']);
  });

  it('fails saved output that lists a GPU and has no result for it', async () => {
    const entity_groups = [{ entity_group: 'GPU', entities: [{ entity_id: 0 }, { entity_id: 1 }] }];
    const result = await judge(of({ Deployment: [on(0, 'Pass')] }, { entity_groups }));
    expect(failures(result)).toMatchObject([{ message: 'Not tested: DCGM ran no test on GPU 1.' }]);
  });
});

describe.skipIf(!hasSamples)('the corpus', () => {
  it.each(listSamples('dcgm'))('%s', async (file) => {
    const result = await judge(readSample('dcgm', file));
    const worst = ['failed', 'warning', 'passed'].find((status) => statuses(result).includes(status));
    const isShallow = /gated|partial-skip/.test(file);
    const warns = file.includes('gb10') && !isShallow;
    expect(worst).toBe(file.endsWith('-pass.json') ? 'passed' : warns ? 'warning' : 'failed');
    expect(result.events.filter(({ isFatal }) => isFatal)).toEqual([]);
    expect(result.findings.some(({ message }) => message.includes('no hardware test'))).toBe(isShallow);
  });
});
