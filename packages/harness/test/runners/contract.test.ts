import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runners } from '@longcheck/runners/adapters';
import { detectSuite } from '@longcheck/runners/detect';
import { planSetUp } from '@longcheck/runners/set-up';
import { findTestFiles } from '@longcheck/runners/test-files';
import { describe, expect, it } from 'vitest';
import { propertyOf, storedFindings, storeFailure } from './examples.ts';
import { search } from './jobs.ts';
import { installProject } from './project.ts';
import { BUG_LINE, sampleSuites } from './suites.ts';

/** Runners are started with the Node that asks, and a toolchain may have its own. */
async function testFilesOf(root: string) {
  const { execPath } = process;
  const own = join(root, 'node_modules/.bin/node');
  process.execPath = existsSync(own) ? own : execPath;
  return findTestFiles(root, {}, []).finally(() => (process.execPath = execPath));
}

describe.each(runners)('the adapter of %s', (runner) => {
  const suites = sampleSuites(runner);

  it.each(suites.map((suite) => [suite.title, suite] as const))(
    'lists, searches, sets up, replays and stores: %s',
    async (_, suite) => {
      const project = installProject(suite.toolchain, suite.files);
      expect(detectSuite(project.root, suite.test, {}).runner).toBe(runner);
      expect(await testFilesOf(project.root)).toEqual([suite.test]);

      // Confirming takes further starts of the runner, with the same command as the search.
      const lastStage = suite === suites[0] ? 'final' : 'seen';
      const { of } = await search(
        project,
        suite.test,
        { holds: 5, fails: 5000 },
        { isLast: ({ stage }) => stage === lastStage },
      );
      expect(of('load-error')).toEqual([]);
      expect(of('report')[0]).toMatchObject({
        name: 'holds',
        report: {
          passed: 5,
          coverage: [{ path: suite.source, lines: expect.arrayContaining([BUG_LINE + 2]) }],
        },
      });
      const { name, finding } = of('failure').at(-1);
      expect(name).toBe('fails');
      expect(finding).toMatchObject({
        kind: 'falsified',
        example: { printed: '[734219]' },
        reproducible: lastStage === 'final',
      });
      expect(finding.frames[0]).toMatchObject({ path: suite.source, line: BUG_LINE });

      const [fixed, open] = ['holds', 'fails'].map((test) =>
        storeFailure(project, propertyOf(suite.test, test), { ...finding, reproducible: true }),
      );
      if (suite.through === 'init') {
        const [edit] = planSetUp(project.root, {});
        project.write({ [edit.file]: edit.after });
      }
      const { status, output } = await (suite.through === 'init'
        ? project.test()
        : project.longcheck('test', '--', ...project.testScript()));
      expect(status, output).toBeGreaterThan(0);
      expect(output).toMatch(
        new RegExp(`Longcheck failure ${open}\\)\\s+Counterexample: \\[734219\\]\\s+Got .*'hole'`),
      );
      expect(output).toMatch(/^[#\s]*the fixed example ran/m);
      expect(output).not.toContain(fixed);
      expect(output).toMatch(/pass 1\b|\b1 pass|✔ holds/);

      // Probes move columns, and must not move the failure.
      const unprobed = storedFindings(project)['fails at once'];
      const { path, line, column } = finding.frames[0];
      expect(unprobed.frames[0]).toMatchObject({ path, line, column });
      // The source maps of a runner's own coverage rename functions, and a signature holds that name.
      if (!suite.script.includes('--coverage')) expect(unprobed.signature).toBe(finding.signature);
    },
  );
});
