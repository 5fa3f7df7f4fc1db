import { writeFileSync } from 'node:fs';
import { currentSurface, missingFrom, promise, recordedSurface, surfaceFile } from './surface.ts';

const current = currentSurface();
const broken = missingFrom(current, recordedSurface());
if (broken.length > 0) {
  console.error(`${promise}\n\n${broken.join('\n')}`);
  process.exitCode = 1;
} else writeFileSync(surfaceFile, `${current.join('\n')}\n`);
