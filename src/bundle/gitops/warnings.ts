import type { Deployer } from '../build.ts';

/** Adds a deployer's own warnings to the plan that it sees, so that they reach its README too. */
export function withOwnWarnings(deployer: Deployer): Deployer {
  return (plan, warn, revision) => {
    const warnings = [...plan.warnings];
    return deployer(
      { ...plan, warnings },
      (message) => {
        warnings.push(message);
        warn(message);
      },
      revision,
    );
  };
}
