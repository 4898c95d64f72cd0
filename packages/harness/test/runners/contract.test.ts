import { expect, it } from 'vitest';
import { installProject } from './project.ts';
import { BUG_LINE, suites } from './suites.ts';

it.each(suites.map((suite) => [suite.title, suite] as const))(
  'lists, finds, stores, replays and sees the fix: %s',
  async (_, suite) => {
    const project = installProject(suite.toolchain, suite.files);
    const ordinaryRun = () =>
      suite.through === 'init' ? project.test() : project.longcheck('test', '--', ...project.testScript());
    if (suite.through === 'init') {
      const init = await project.longcheck('init');
      expect(init.status, init.output).toBe(0);
    }

    // A search lists first, and with no file named it asks the runner for them.
    const { properties } = await project.json('fuzz', '--time', '60s', '--max-failures', '1', '--seed', '1');
    expect(properties).toMatchObject([
      {
        file: suite.test,
        name: suite.name,
        failures: [{ kind: 'falsified', counterexample: '[734219]', reproducible: true }],
      },
    ]);
    const [failure] = properties[0].failures;

    const lcov = await project.longcheck('export', '--format', 'lcov');
    expect(lcov.stdout).toMatch(
      new RegExp(`SF:${suite.source}\\n(?:(?!end_of_record)[^])*DA:${BUG_LINE + 2},[1-9]`),
    );

    const red = await ordinaryRun();
    expect(red.status, red.output).toBe(1);
    expect(red.output).toContain(`Longcheck failure ${failure.id}`);
    expect(red.output).toContain('Counterexample: [734219]');
    expect(red.output).toContain('the table has a hole');
    expect(failure.frames[0]).toMatchObject({ path: suite.source, line: BUG_LINE });

    project.edit(suite.source, '734219', '-1');
    const green = await ordinaryRun();
    expect(green.status, green.output).toBe(0);
  },
);
