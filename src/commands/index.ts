import { bundleCommand } from './bundle.ts';
import type { Command } from './command.ts';
import { completionCommand } from './completion.ts';
import { diffCommand } from './diff.ts';
import { driftCommand } from './drift.ts';
import { explainCommand } from './explain.ts';
import { exportCommand } from './export.ts';
import { gitopsPrCommand } from './gitops-pr.ts';
import { healthCommand } from './health.ts';
import { preflightCommand } from './preflight.ts';
import { preflightManifestsCommand } from './preflight-manifests.ts';
import { preflightWebhookCommand } from './preflight-webhook.ts';
import { queryCommand } from './query.ts';
import { lintCommand } from './lint.ts';
import { monitorCommand } from './monitor.ts';
import { rbacCommand } from './rbac.ts';
import { recipeCommand } from './recipe.ts';
import { recipeListCommand } from './recipe-list.ts';
import { runCommand } from './run.ts';
import { snapshotCommand } from './snapshot.ts';
import { validateCommand } from './validate.ts';
import { verifyCommand } from './verify.ts';

export const commands: Command[] = [
  runCommand,
  snapshotCommand,
  recipeCommand,
  recipeListCommand,
  queryCommand,
  explainCommand,
  lintCommand,
  validateCommand,
  bundleCommand,
  verifyCommand,
  diffCommand,
  gitopsPrCommand,
  driftCommand,
  exportCommand,
  healthCommand,
  monitorCommand,
  preflightCommand,
  preflightManifestsCommand,
  preflightWebhookCommand,
  rbacCommand,
  completionCommand,
];
