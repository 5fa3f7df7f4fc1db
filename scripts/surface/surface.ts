import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { libraryFacts } from './library.ts';
import { actionFacts, cliFacts, packageFacts, variableFacts } from './programs.ts';
import { serverFacts } from './server.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));

export const surfaceFile = `${root}test/released/surface.txt`;

export const promise = `A program or workflow written against a release must keep working, and these lines of test/released/surface.txt are no longer true. Restore what they describe. Only if no caller can tell, as with a renamed type that is not exported, delete them by hand and run "npm run surface".`;

/** All that users can depend on, one fact on each line. */
export function currentSurface(): string[] {
  const facts = [
    packageFacts(root),
    cliFacts(),
    serverFacts(),
    actionFacts(root),
    variableFacts(root),
    libraryFacts(root),
  ];
  return [...new Set(facts.flat())].sort();
}

export function recordedSurface(): string[] {
  return readFileSync(surfaceFile, 'utf8').split('\n').filter(Boolean);
}

export function missingFrom(surface: string[], facts: string[]): string[] {
  const present = new Set(surface);
  return facts.filter((fact) => !present.has(fact));
}
