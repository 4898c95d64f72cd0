// `npm test`: sets up what is missing, then runs Vitest. Its arguments go to Vitest.
import { spawnSync } from 'node:child_process';
import { hasRelease, NO_RELEASE, releasedPackages } from './release.mjs';
import { buildAll, installPackages, ROOT } from './set-up.mjs';
import { findTool, installTools, isUsable, TOOLS } from './tools.mjs';

/** Projects outside the workspaces, with a lock file of their own, that tests run. */
const TEST_PROJECTS = [
  'examples/quickstart',
  'packages/bench/cases',
  ...['older', 'current', 'newest'].map((name) => `packages/harness/test/toolchains/${name}`),
];

installTools(Object.keys(TOOLS));
const leftOut = Object.keys(TOOLS)
  .filter((name) => !isUsable(name))
  .map((name) => {
    const nextStep = findTool(name)
      ? 'Allow user namespaces (see docs/security.md).'
      : `Run: sudo apt-get install ${name}`;
    return `the tests of ${TOOLS[name].tests}, which need ${name}. ${nextStep}`;
  });
if (!hasRelease()) {
  leftOut.push(NO_RELEASE);
}
if (leftOut.length > 0 && process.env.CI === 'true') {
  leftOut.forEach((tests) =>
    console.error(`With CI=true nothing may be left out, and this machine cannot run ${tests}`),
  );
  process.exit(1);
}

for (const folder of ['.', ...TEST_PROJECTS]) {
  installPackages(folder);
}
buildAll();
if (hasRelease()) {
  releasedPackages();
}

const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, vitest, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
leftOut.forEach((tests) => console.error(`Left out: ${tests}`));
