import type { DcgmResult, DcgmTest } from '../../host/dcgm.ts';

/** What a run with no failure left untested. */
export interface Gap {
  /** A gap that fails leaves a GPU with no test of the depth that was asked for. */
  fails: boolean;
  problem: string;
  remedy?: string;
}

const allowTests = "Allow the tests for this GPU model in DCGM's configuration, or lower --dcgm-level.";

/** `ids` are the GPUs that the run was about. Saved output has no `level`, and shows it by its tests. */
export function findGaps(tests: DcgmTest[], ids: number[], name: (id: number) => string, level = 1): Gap[] {
  const names = (some: number[]): string => some.map(name).join(', ');
  const without = (results: DcgmResult[]): number[] => ids.filter((id) => !gpusOf(results).includes(id));
  const hardware = tests.filter(({ category }) => category !== 'Deployment');

  // The deployment tests of DCGM 3 cover every GPU, and name one only for an error.
  const coversAll = tests.some(
    ({ category, results }) =>
      category === 'Deployment' && results.some(({ entity, status }) => !entity && status === 'pass'),
  );
  const untested = coversAll ? [] : without(ran(tests));
  if (untested.length > 0) return [{ fails: true, problem: `DCGM ran no test on ${names(untested)}` }];
  if (level === 1 && hardware.length === 0) return [];

  const shallow = without(ran(hardware));
  if (shallow.length > 0 || ran(hardware).length === 0) {
    const where = shallow.length > 0 ? ` on ${names(shallow)}` : '';
    const problem = `DCGM ran no hardware test${where}, and checked only the software`;
    return [{ fails: true, problem, remedy: allowTests }];
  }

  const gaps = hardware.flatMap((test): Gap[] => {
    const left = gpusOf(test.results).length > 0 ? without(test.results) : [];
    const problem = `DCGM's ${test.name} test has no result for ${names(left)}`;
    return left.length > 0 ? [{ fails: false, problem, remedy: 'Run the check again.' }] : [];
  });
  const stress = hardware.filter(({ category }) => category === 'Stress');
  if ((level >= 3 || stress.length > 0) && ran(stress).length === 0)
    gaps.push({ fails: false, problem: 'DCGM ran no stress test', remedy: allowTests });
  return gaps;
}

export function gpusOf(results: DcgmResult[]): number[] {
  return results.flatMap(({ entity }) => (entity?.group === 'GPU' ? entity.id : []));
}

function ran(tests: DcgmTest[]): DcgmResult[] {
  return tests.flatMap(({ results }) => results).filter(({ status }) => status !== 'skip');
}
