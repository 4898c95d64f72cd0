/** How one runner's tests are written. The kit may not import this, and asks for the same shape. */
export interface TestSyntax {
  imports(compares: boolean): string[];
  equal(actual: string, expected: string): string;
  /** `title` is already quoted. `assertion` gives the indented `fc.assert`, with text before and after it. */
  test(title: string, isSkipped: boolean, assertion: (before: string, after: string) => string): string;
}

/** A test that returns its assert. */
export function returningTest(name: string): TestSyntax['test'] {
  return (title, isSkipped, assertion) =>
    `${name}${isSkipped ? '.skip' : ''}(${title}, () =>\n${assertion('', ');')}`;
}

/** For a runner with `expect`, which `module` exports or which is global. */
export function withExpect(module: string | undefined): TestSyntax {
  return {
    imports: (compares) =>
      module === undefined ? [] : [`import { ${compares ? 'expect, ' : ''}test } from '${module}';`],
    equal: (actual, expected) => `expect(${actual}).toEqual(${expected});`,
    test: returningTest('test'),
  };
}

export function withNodeAssert(imports: readonly string[], test: TestSyntax['test']): TestSyntax {
  return {
    imports: (compares) => [
      ...(compares ? ["import * as assert from 'node:assert/strict';"] : []),
      ...imports,
    ],
    equal: (actual, expected) => `assert.deepEqual(${actual}, ${expected});`,
    test,
  };
}
