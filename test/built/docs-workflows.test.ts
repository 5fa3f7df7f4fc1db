import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { blocksOf, filesIn, pages, readPage } from '../support/manual.ts';
import { actionFolder, actionMetadata } from '../support/product.ts';

const ours = /^OWNER\/aicr-actions(?:\/actions\/([\w-]+))?@\S+$/;

/** The lists of steps in a workflow, a job or a fragment of either. */
function stepListsOf(value) {
  if (Array.isArray(value) && value.some((item) => item?.uses)) return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(stepListsOf) : [];
}

function faultsOfStep({ uses, id, with: given = {} }, text) {
  const match = ours.exec(uses);
  const name = match?.[1] ?? 'run';
  if (!match || !existsSync(join(actionFolder(name), 'action.yml'))) return [`no action ${uses}`];
  const { inputs = {}, outputs = {} } = actionMetadata(name);
  const required = Object.keys(inputs).filter((input) => inputs[input].required && !inputs[input].default);
  const read = [...text.matchAll(/steps\.([\w-]+)\.outputs\.([\w-]+)/g)].filter(([, step]) => step === id);
  return [
    ...Object.keys(given).flatMap((input) => (input in inputs ? [] : `${name} has no input ${input}`)),
    ...required.flatMap((input) => (input in given ? [] : `${name} needs the input ${input}`)),
    ...read.flatMap(([, , output]) => (output in outputs ? [] : `${name} has no output ${output}`)),
  ];
}

function faultsOf(yaml) {
  const workflow = parse(yaml);
  // Comments are left out: they may show a step that is not there.
  const text = JSON.stringify(workflow);
  const steps = stepListsOf(workflow).flat();
  const using = steps.filter(({ uses }) => uses?.includes('aicr-actions'));
  const read = [...text.matchAll(/steps\.([\w-]+)\.outputs/g)].map(([, id]) => id);
  return [
    ...(using.length > 0 ? [] : ['no step of ours is found']),
    ...using.flatMap((step) => faultsOfStep(step, text)),
    ...read.flatMap((id) => (steps.some((step) => step.id === id) ? [] : `no step has the id ${id}`)),
  ];
}

const documented = [
  ...pages.flatMap((page) => blocksOf(page, 'yaml', 'yml').map((text) => ({ file: page, text }))),
  ...filesIn('examples', /\.yml$/).map((file) => ({ file, text: readPage(file) })),
].filter(({ text }) => /uses:.*aicr-actions/.test(text));

describe('documented workflows', () => {
  it.each(documented)('one in $file fits our action.yml files', ({ text }) => {
    expect(faultsOf(text)).toEqual([]);
  });

  it('are all found', () => {
    const count = (texts) => texts.join('\n').match(/^[ -]*uses:.*aicr-actions/gm).length;
    const everything = [...pages, ...filesIn('examples', /\.ya?ml$/)].map(readPage);
    expect(count(documented.map(({ text }) => text))).toBe(count(everything));
  });

  it('would be refused with a wrong action, input or output', () => {
    const workflow = `
- uses: OWNER/aicr-actions/actions/drfit@main
- { id: a, uses: OWNER/aicr-actions/actions/drift@main, with: { baselin: a.yaml } }
- run: echo \${{ steps.a.outputs.reslt }} \${{ steps.b.outputs.result }}`;
    expect(faultsOf(workflow)).toEqual([
      'no action OWNER/aicr-actions/actions/drfit@main',
      'drift has no input baselin',
      'drift needs the input baseline',
      'drift has no output reslt',
      'no step has the id b',
    ]);
  });
});
