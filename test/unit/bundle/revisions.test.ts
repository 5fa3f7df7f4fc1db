import { expect, test } from 'vitest';
import { mixedBundle } from '../../support/gitops.ts';

// Revision 1 is what release 0.1.0 wrote. Never change a digest here: `verify --reproduce` relies on these bytes.
test.each([
  ['helm', 1, '9decbd07655373db42f5baeaab47add732292d3476344671ffd712d9c9f46ced'],
  ['argocd', 1, '2c7b08e84f34b913d6dbb9c77da9d5302b14955b0131819a654d7af23649a265'],
  ['argocd-helm', 1, '469feb1a280174fc469174ff6992fd46a9656a963c3d0a90bbb23a18b9047208'],
  ['flux', 1, 'c53e6854e2ff40c711b11b644e692ede13a609bd48fe1ba80f2c0a4092d8e18e'],
  ['argocd', 2, 'b35dc6305cbf8280ce913cf728e0c728eb6f4ce6e72892e725fe18e1ad9489a7'],
  ['argocd-helm', 2, '0877d5efd459fb638ce98e2efeb1d2f04872c0ac3c3a808c9d5c9d2d9d156261'],
  ['flux', 2, '76cd0dc1077189340e52a8251a5414130fdaee3246f40ad6c177584a9de938d6'],
])('%s bundles of revision %i keep their bytes', async (deployer, revision, digest) => {
  expect((await mixedBundle(deployer, { release: { version: '0.1.0', revision } })).digest).toBe(digest);
});
