import { celEnv, celFunc, CelScalar, isCelError, parse, plan, unparse, type CelInput } from '@bufbuild/cel';
import { timestampFromDate } from '@bufbuild/protobuf/wkt';
import { invalid, messageOf, type Position } from '../../core/errors.ts';
import { suggest } from '../../core/nearest.ts';
import { lineFinder } from '../../documents/lines.ts';
import { isMap } from '../../documents/value.ts';
import { literalOf, namesIn } from './cel-names.ts';
import type { Target } from './lookups.ts';

/** The arguments of a `lookup()` that are written as plain strings. */
interface LookupCall extends Partial<Target> {
  isInOwnNamespace: boolean;
}

interface Bindings {
  resource: unknown;
  now: Date;
  /** Gives the object or `null`, or throws. */
  lookup(target: Target): unknown;
}

export interface Expression {
  lookups: LookupCall[];
  /** Gives CEL's own errors as a value. */
  evaluate(bindings: Bindings): unknown;
}

const typeNames = ['bool', 'bytes', 'double', 'int', 'list', 'map', 'null_type', 'string', 'type', 'uint'];

/** `locate` turns a line of the expression into a place in the file. `subject` is its name for the resource. */
export function compileExpression(
  source: string,
  what: string,
  locate: (line: number) => Position | undefined,
  subject = 'resource',
): Expression {
  const variables = [subject, 'now'];
  // NVSentinel's manual writes comments with "#". The parser wants a line break after a last "//" comment.
  const text = `${source.replace(/^[ \t]*#.*$/gm, '')}\n`;
  const refuse = (line: number, problem: string, remedy: string): Error =>
    invalid(`${what} does not compile: ${problem}`, { at: locate(line), remedy });

  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(text);
  } catch (error) {
    const [, line = '1', problem = messageOf(error)] =
      /^<input>:(\d+):\d+: (.*)/s.exec(messageOf(error)) ?? [];
    const remedy = /[.[]\?/.test(text) ? 'Use has() in place of ".?" and "[?".' : 'Write it in standard CEL.';
    const lastLine = text.trimEnd().split('\n').length;
    throw refuse(
      Math.min(Number(line), lastLine),
      text.trim() ? problem.slice(0, 160) : 'it is empty',
      remedy,
    );
  }

  let current: Bindings | undefined;
  const { STRING, DYN } = CelScalar;
  const lookup = celFunc(
    'lookup',
    [STRING, STRING, STRING, STRING],
    DYN,
    (apiVersion, kind, namespace, name) => toCel(current?.lookup({ apiVersion, kind, namespace, name })),
  );
  const env = celEnv({ funcs: [lookup] });

  // The library finds unknown names only when it runs, and has() of one is false: a typo would read as healthy.
  const lineOf = (id: bigint): number => lineFinder(text)(parsed.sourceInfo?.positions[String(id)] ?? 0);
  const names = namesIn(parsed.expr);
  for (const [name, id] of names.variables) {
    if (!variables.includes(name) && !typeNames.includes(name))
      throw refuse(lineOf(id), `unknown variable "${name}"`, suggest(name, variables));
  }
  const functions = [...env.funcs].filter(({ name }) => isWord(name));
  for (const { id, name, isMethod, args } of names.calls.filter((call) => isWord(call.name))) {
    const overloads = functions.filter((known) => known.name === name);
    if (!overloads.length) {
      const known = new Set([
        ...functions.map((other) => other.name),
        'has',
        'all',
        'exists',
        'filter',
        'map',
      ]);
      throw refuse(lineOf(id), `unknown function "${name}"`, suggest(name, known));
    }
    if (!overloads.some((known) => !!known.target === isMethod && known.arguments.length === args.length)) {
      const forms = overloads.map((known) => known.id).slice(0, 3);
      throw refuse(
        lineOf(id),
        `"${name}" does not take these arguments`,
        `Call it as ${forms.join(' or ')}.`,
      );
    }
  }

  const run = plan(env, parsed);
  return {
    lookups: names.calls
      .filter(({ name }) => name === 'lookup')
      .map(({ args }) => {
        const [apiVersion, kind, namespace, name] = args.map(literalOf);
        const isInOwnNamespace = !!args[2] && unparse(args[2]) === 'resource.metadata.namespace';
        return { apiVersion, kind, namespace, name, isInOwnNamespace };
      }),
    evaluate(bindings) {
      current = bindings;
      const result = run({ [subject]: toCel(bindings.resource), now: timestampFromDate(bindings.now) });
      return isCelError(result) ? new Error(result.message) : result;
    },
  };
}

/** Operators are calls too, under names such as `_&&_`. */
function isWord(name: string): boolean {
  return /^\w+$/.test(name);
}

/** Whole numbers are ints to Kubernetes. A `Map` keeps keys such as `$typeName` from meaning anything. */
function toCel(value: unknown): CelInput {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint') return value;
  if (Array.isArray(value)) return value.map(toCel);
  if (!isMap(value)) return null;
  const map = new Map<string, CelInput>();
  for (const [key, item] of Object.entries(value)) map.set(key, toCel(item));
  return map;
}
