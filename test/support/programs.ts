import { spawnSync } from 'node:child_process';

/** Whether to skip a test that needs more than Node and git. In CI a missing program fails instead. */
export const lacks = (...programs) =>
  !process.env.CI && programs.some((name) => spawnSync(name, ['--help']).error);
