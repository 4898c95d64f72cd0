import { expect, it, vi } from 'vitest';
import { writeProject } from '../../harness/test/runners/project.ts';
import { unbuiltError } from '../src/project/unbuilt.ts';

const PROPERTY = "import fc from 'fast-check';";

it.each([
  [{ pretest: 'tsc', test: 'node --test out' }, PROPERTY, 'build first, with `npm run pretest`'],
  [{ test: 'rimraf lib && tsc -p test && mocha lib' }, PROPERTY, 'build first, with `npx tsc -p test`'],
  [{ build: 'make', test: 'ava' }, PROPERTY, 'build first, with `npm run build`'],
  [{ test: 'node --test out' }, PROPERTY, undefined],
  [{ pretest: 'tsc', test: 'node --test out' }, 'export {};', undefined],
])('where the runner has no file with properties, %j and `%s` give: %s', (scripts, source, advice) => {
  const { root } = writeProject({ 'package.json': { scripts }, 'spec/sum.spec.ts': source });
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(root);
  const error = unbuiltError(root);
  cwd.mockRestore();
  expect(error?.nextStep).toEqual(advice && expect.stringContaining(advice));
});
