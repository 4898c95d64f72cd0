import { Arbitraries } from './arbitraries.ts';
import { around, call, comment, layOut, quoted } from './code.ts';
import type { Law } from './laws.ts';
import { Imports, NameScope, type Extension } from './names.ts';
import { helpersFor } from './preamble.ts';
import type { Callable } from './read-module.ts';
import { holesIn, reachable, type Hole, type Importable, type Shape } from './shape.ts';

/** How the project's runner has its tests written. The client gives it. */
export interface TestSyntax {
  imports(compares: boolean): string[];
  equal(actual: string, expected: string): string;
  /** `title` is already quoted. `assertion` gives the indented `fc.assert`, with text before and after it. */
  test(title: string, isSkipped: boolean, assertion: (before: string, after: string) => string): string;
}

export interface TestFilePlan {
  readonly laws: readonly Law[];
  /** The classes of error that a function may throw: an export, or the name of a global. */
  readonly errorsOf: (callable: Callable) => readonly (Importable | string)[];
  readonly output: string;
  readonly extension: Extension;
  readonly syntax: TestSyntax;
  readonly fastCheckMajor: number;
}

export interface WrittenTest {
  readonly title: string;
  /** The test is skipped until there is an arbitrary for each of these. */
  readonly needs: readonly Hole[];
}

function titleOf(law: Law): string {
  switch (law.kind) {
    case 'does not throw':
      return `${law.subject.title} throws only expected errors`;
    case 'idempotent':
      return `${law.subject.title} is idempotent`;
    case 'round trip':
      return `${law.other.title} undoes ${law.subject.title}`;
    case 'equivalent':
      return `${law.subject.title} agrees with ${law.other.title}`;
  }
}

/** Whether a function could change it in place, and `structuredClone` copies it faithfully under every runner. */
function isWorthCloning(shape: Shape): boolean {
  const inside = [...reachable([shape])];
  const isFaithful = (each: Shape): boolean =>
    each.kind === 'basic' ? each.isPlain : !['function', 'promise', 'map', 'set', 'hole'].includes(each.kind);
  return (
    inside.every(isFaithful) &&
    inside.some(({ kind }) => ['object', 'array', 'tuple', 'dictionary'].includes(kind))
  );
}

class TestFile {
  readonly scope = new NameScope();
  readonly imports = new Imports(this.scope);
  readonly arbitraries: Arbitraries;
  /** By the local name of a function, the declaration of the errors that it may throw. */
  readonly errorLists = new Map<string, { name: string; text: string }>();
  readonly #plan: TestFilePlan;

  constructor(plan: TestFilePlan) {
    this.#plan = plan;
    // Functions come first, so that it is something else that gets renamed in a clash.
    for (const law of plan.laws)
      for (const callable of 'other' in law ? [law.subject, law.other] : [law.subject])
        this.#nameOf(callable);
    const shapes = plan.laws.flatMap(({ subject }) => subject.parameters.map(({ shape }) => shape));
    this.arbitraries = new Arbitraries(shapes, this.scope, this.imports, plan.fastCheckMajor < 4);
  }

  #nameOf(callable: Callable): string {
    return this.imports.use(callable.exported, 'value', callable.name);
  }

  #errorListOf(callable: Callable): string {
    const local = this.#nameOf(callable);
    const known = this.errorLists.get(local);
    if (known !== undefined) return known.name;
    const name = this.scope.claim(`${local}Errors`);
    const classes = this.#plan
      .errorsOf(callable)
      .map((each) => (typeof each === 'string' ? each : this.imports.use(each, 'value')));
    this.errorLists.set(local, { name, text: `const ${name}: ErrorClass[] = [${classes.join(', ')}];` });
    return name;
  }

  #statements(law: Law, names: readonly string[]): string[] {
    const { subject } = law;
    const { syntax } = this.#plan;
    const spread = (texts: readonly string[]): string[] =>
      texts.map((text, index) => (subject.parameters[index]?.isRest ? `...${text}` : text));
    const copied = (text: string, index: number): string =>
      isWorthCloning(subject.parameters[index]?.shape as Shape) ? `structuredClone(${text})` : text;
    const invoke = (callable: Callable, texts: readonly string[]): string =>
      `${this.#nameOf(callable)}(${spread(texts).join(', ')})`;
    const awaited = (callable: Callable, texts: readonly string[]): string =>
      (callable.isAsync ? 'await ' : '') + invoke(callable, texts);
    const attempt = (callable: Callable, texts: readonly string[]): string =>
      `${callable.isAsync ? 'await attemptAsync' : 'attempt'}(() => ${invoke(callable, texts)}, ${this.#errorListOf(subject)})`;
    const [first = '', ...others] = names;
    switch (law.kind) {
      case 'does not throw':
        return [`${attempt(subject, names)};`];
      case 'round trip': {
        const decoded = awaited(law.other, ['encoded', ...others.slice(0, law.other.parameters.length - 1)]);
        return [
          `const encoded = ${attempt(subject, names)};`,
          `if (encoded !== refused) ${syntax.equal(decoded, first)}`,
        ];
      }
      case 'idempotent': {
        const twice = awaited(subject, [copied('once', 0), ...others]);
        return [
          `const once = ${attempt(subject, names)};`,
          `if (once !== refused) ${syntax.equal(twice, 'once')}`,
        ];
      }
      case 'equivalent':
        return [
          `const expected = ${attempt(law.other, names.map(copied))};`,
          syntax.equal(attempt(subject, names), 'expected'),
        ];
    }
  }

  test(law: Law): WrittenTest & { text: string } {
    const { parameters } = law.subject;
    const arbitraries = parameters.map(({ shape }) => this.arbitraries.expression(shape));
    this.#errorListOf(law.subject);
    const scope = new NameScope(this.scope);
    const names = parameters.map(({ name }) => scope.claim(name));
    const isAsync = law.subject.isAsync || ('other' in law && law.other.isAsync);
    const body = this.#statements(law, names).map((statement) => `  ${statement}`);
    const predicate = [`${isAsync ? 'async ' : ''}(${names.join(', ')}) => {`, ...body, '}'].join('\n');
    const property = call(
      isAsync && this.#plan.fastCheckMajor < 5 ? 'fc.asyncProperty' : 'fc.property',
      ...arbitraries,
      predicate,
    );
    const title = titleOf(law);
    const needs = holesIn(parameters.map(({ shape }) => shape));
    const advice =
      needs.length === 0
        ? []
        : [
            comment(
              `Remove .skip once there is an arbitrary for ${needs.map(({ type }) => type).join(' and ')}.`,
            ),
          ];
    const text = this.#plan.syntax.test(quoted(title), needs.length > 0, (before, after) =>
      layOut(around(before, call('fc.assert', property), after), '  '),
    );
    return { title, needs, text: [...advice, text].join('\n') };
  }
}

export function composeTestFile(plan: TestFilePlan): { text: string; tests: WrittenTest[] } {
  const file = new TestFile(plan);
  const tests = plan.laws.map((law) => file.test(law));
  const errorLists = [
    '// The errors that each function may throw. Any other is a failure.',
    ...[...file.errorLists.values()].map(({ text }) => text),
  ];
  const body = [
    ...file.arbitraries.declarations,
    errorLists.join('\n'),
    ...tests.map(({ text }) => text),
  ].join('\n\n');
  const imports = [
    "import * as fc from 'fast-check';",
    ...plan.syntax.imports(plan.laws.some(({ kind }) => kind !== 'does not throw')),
    ...file.imports.lines(plan.output, plan.extension),
  ];
  const header =
    '// Written by `longcheck write`, to keep and edit. Narrow each arbitrary to what the code should accept.';
  return { text: `${[[header, ...imports].join('\n'), ...helpersFor(body), body].join('\n\n')}\n`, tests };
}
