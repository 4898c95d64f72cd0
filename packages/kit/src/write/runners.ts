import { around, layOut } from './code.ts';
import type { Code } from './code.ts';

export type Runner = 'vitest' | 'jest' | 'node' | 'mocha' | 'ava';

/** How one runner's tests are written. */
export interface Style {
  imports(compares: boolean): string[];
  equal(actual: string, expected: string): string;
  /** `title` is already quoted. */
  test(title: string, isSkipped: boolean, assertion: Code): string;
}

function returning(name: string): Style['test'] {
  return (title, isSkipped, assertion) =>
    `${name}${isSkipped ? '.skip' : ''}(${title}, () =>\n${layOut(around('', assertion, ');'), '  ')}`;
}

function expecting(module: string | undefined): Style {
  return {
    imports: (compares) =>
      module === undefined ? [] : [`import { ${compares ? 'expect, ' : ''}test } from '${module}';`],
    equal: (actual, expected) => `expect(${actual}).toEqual(${expected});`,
    test: returning('test'),
  };
}

function asserting(imports: readonly string[], test: Style['test']): Style {
  return {
    imports: (compares) => [
      ...(compares ? ["import * as assert from 'node:assert/strict';"] : []),
      ...imports,
    ],
    equal: (actual, expected) => `assert.deepEqual(${actual}, ${expected});`,
    test,
  };
}

/** `isInstalled` says whether the project can import a package. */
export function styleOf(runner: Runner, isInstalled: (name: string) => boolean): Style {
  switch (runner) {
    case 'vitest':
      return expecting('vitest');
    case 'jest':
      return expecting(isInstalled('@jest/globals') ? '@jest/globals' : undefined);
    case 'node':
      return asserting(["import { test } from 'node:test';"], returning('test'));
    case 'mocha':
      return asserting([], returning('it'));
    case 'ava':
      // AVA fails a test that makes none of its own assertions.
      return asserting(["import test from 'ava';"], (title, isSkipped, assertion) =>
        [
          `test${isSkipped ? '.skip' : ''}(${title}, async (t) => {`,
          layOut(around('await ', assertion, ';'), '  '),
          '  t.pass();',
          '});',
        ].join('\n'),
      );
  }
}
