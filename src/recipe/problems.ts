import { AicrError, invalid, type ErrorDetails } from '../core/errors.ts';

/** What lint asks for. The names are stable, as code scanning tracks alerts by them. */
export const errorRules = {
  file: 'Every file can be read, and is where its kind belongs.',
  syntax: 'Every document, values file and template parses.',
  schema: 'Every field is spelt right, in its place and of the right type.',
  constraint: 'Every constraint names a reading, and its expression parses.',
  check: 'Every check exists in the phase that lists it.',
  criteria: 'No criterion is a near miss of a known value.',
  reference: 'Every file, parent, mixin and dependency that is named exists.',
  cycle: 'No overlay inherits from itself, and no component depends on itself.',
  duplicate: 'Names are unique.',
  'mixin-conflict': 'A mixin changes nothing that its overlays or another mixin set.',
  component: 'Every component has something that a bundle can install.',
};

export const warningRules = {
  'unknown-field': 'Every field is one that this release reads.',
  'lowered-floor': 'No overlay asks for less than it inherits.',
  overruled: 'No constraint is replaced, except by a descendant in the same folder.',
  unreachable: 'Some recipe can use each overlay, mixin and file.',
  'replaces-built-in':
    "An overlay or mixin that replaces a built-in one has that one's path, constraints and checks.",
};

type LintRule = keyof typeof errorRules | keyof typeof warningRules;

export interface Problem {
  rule: LintRule;
  error: AicrError;
}

/** Gathers problems, so that one run shows them all. */
export interface Problems {
  readonly all: readonly Problem[];
  add(rule: LintRule, error: AicrError): void;
  report(rule: LintRule, problem: string, details: ErrorDetails): void;
  /** Runs a check that throws, and records what it throws. */
  attempt<T>(rule: LintRule, check: () => T): T | undefined;
}

/** A problem that several recipes share is recorded once. */
export function collectProblems(): Problems {
  const all: Problem[] = [];
  const seen = new Set<string>();
  const add = (rule: LintRule, error: AicrError): void => {
    if (!seen.has(error.message)) all.push({ rule, error });
    seen.add(error.message);
  };
  return {
    all,
    add,
    report: (rule, problem, details) => {
      add(rule, invalid(problem, details));
    },
    attempt: (rule, check) => {
      try {
        return check();
      } catch (error) {
        if (!(error instanceof AicrError)) throw error;
        add(rule, error);
        return undefined;
      }
    },
  };
}

export function isError({ rule }: Problem): boolean {
  return rule in errorRules;
}

/** Throws the first error, and says how many more there are. */
export function refuseErrors({ all }: Problems): void {
  const [first, ...others] = all.filter(isError);
  if (!first) return;
  if (others.length === 0) throw first.error;
  const { problem, at, remedy } = first.error;
  const rest = `"aicr lint" lists all ${others.length + 1} errors.`;
  throw invalid(problem, { at, remedy: remedy ? `${remedy} ${rest}` : rest });
}
