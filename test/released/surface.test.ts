import { beforeAll, describe, expect, it } from 'vitest';
import { libraryFacts } from '../../scripts/surface/library.ts';
import { currentSurface, missingFrom, promise, recordedSurface } from '../../scripts/surface/surface.ts';
import { scratch } from '../support/files.ts';

describe('the public surface', () => {
  let current;
  beforeAll(() => void (current = currentSurface()), 300_000);

  it('has lost and changed nothing', () => {
    expect(missingFrom(current, recordedSurface()), promise).toEqual([]);
  });

  it('has no addition that is not recorded', () => {
    const request = 'These become a promise. If they are meant, run "npm run surface" and commit the result.';
    expect(missingFrom(recordedSurface(), current), request).toEqual([]);
  });
});

describe("a library's record", () => {
  const source = `interface Options { mode?: 'a' | 'b' }
    export async function f(name: string, options?: Options): Promise<{ count: number }[]> { return []; }`;
  const factsOf = (text) =>
    libraryFacts(
      scratch({
        'tsconfig.json': '{ "compilerOptions": { "strict": true, "lib": ["ES2023"], "types": [] } }',
        'src/index.ts': "export { f } from './f';",
        'src/f.ts': text,
      }),
    );

  it.each([
    ['name: string', 'name: number', true],
    ['options?', 'options', true],
    ['mode?', 'mode', true],
    [" | 'b'", '', true],
    ['count: number', 'total: number', true],
    ["'b'", "'b' | 'c'; more?: true", false],
    ['Options)', 'Options, more?: true)', false],
  ])('when "%s" becomes "%s", is broken: %s', (from, to, isBroken) => {
    expect(missingFrom(factsOf(source.replace(from, to)), factsOf(source)).length > 0).toBe(isBroken);
  });
});
