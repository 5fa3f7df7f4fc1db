import { parseEvents, YAMLException, type Event } from 'js-yaml';
import { invalid, type Position } from '../core/errors.ts';
import { constructRoots, type Offsets, type Root, type Typing } from './construct.ts';
import { maxNesting } from './limits.ts';
import { lineFinder } from './lines.ts';
import { fitsInHeap, parsingCost, requireHeap } from './memory.ts';
import { readSimpleYaml } from './simple-yaml.ts';
import { explainSyntaxError } from './syntax-errors.ts';
import { valueAt, type Path, type Value } from './value.ts';

/** The line of the key or item at `path`, or of its nearest ancestor that exists. */
export type Locate = (path: Path) => Position;

export interface Document {
  /** The location as the user gave it, less any credentials. */
  file: string;
  /** Aliases share one object, so treat the value as read-only. */
  value: Value;
  locate: Locate;
  /** It holds credentials, so no error may quote a value from it. */
  secret?: boolean;
}

/** Parses one YAML or JSON document; JSON is YAML. An empty file has the value `null`. */
export function parseDocument(text: string, file: string, typing: Typing = {}): Document {
  const [first, second] = parseDocuments(text, file, typing);
  if (second) {
    throw invalid('a second document starts here', {
      at: second.locate([]),
      remedy: 'Keep one document in the file.',
    });
  }
  return first ?? { file, value: null, locate: () => ({ file, line: 1 }) };
}

/** Parses a stream of documents, leaving out the empty ones. */
export function parseDocuments(text: string, file: string, typing: Typing = {}): Document[] {
  const lineAt = lineFinder(text);
  const refuse = (offset: number, problem: string, remedy: string): never => {
    throw invalid(problem, { at: { file, line: lineAt(offset) }, remedy });
  };
  const fullCost = parsingCost(text);
  // The simple reader holds no events.
  let cost = fullCost / 2;
  const construct = (offsets?: Offsets): Root[] => {
    requireHeap(cost, file);
    const simple = readSimpleYaml(text, typing, offsets);
    if (simple) return simple;
    cost = fullCost;
    requireHeap(cost, file);
    const roots = constructRoots(eventsOf(text, file), { ...typing, text, offsets, refuse });
    return roots.filter((root) => root.value !== null);
  };

  // Positions cost time and memory on a large snapshot, so a second pass finds them on demand.
  const offsets: Offsets = new Map();
  let tracked: Root[] | undefined;
  return construct().map(({ value }, index) => ({
    file,
    value,
    locate: (path) => {
      if (!fitsInHeap(cost + fullCost)) return { file };
      tracked ??= construct(offsets);
      return { file, line: lineAt(offsetAt(tracked[index], path, offsets)) };
    },
  }));
}

function eventsOf(text: string, file: string): Event[] {
  try {
    // The parser counts the innermost scalar and its own lookahead as levels.
    return parseEvents(text, { maxDepth: maxNesting + 2 });
  } catch (error) {
    throw error instanceof YAMLException ? explainSyntaxError(error, text, file) : error;
  }
}

function offsetAt(root: Root | undefined, path: Path, offsets: Offsets): number {
  let offset = root?.offset ?? 0;
  let value = root?.value;
  for (const step of path) {
    const start = value === undefined ? undefined : offsets.get(value)?.get(step);
    if (start === undefined) break;
    if (start >= 0) offset = start;
    value = valueAt(value, [step]);
  }
  return offset;
}
