import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { transformSync } from 'esbuild';
import { afterAll, describe, expect, it } from 'vitest';
import { describeSymptom } from '../../src/driver/symptom.ts';

const root = mkdtempSync(join(tmpdir(), 'longcheck symptom-'));
afterAll(() => rmSync(root, { recursive: true }));

let files = 0;
function symptomOf(source, input) {
  const filename = join(root, `module-${files++}.js`);
  writeFileSync(filename, source);
  try {
    runInThisContext(source, { filename })(input);
  } catch (error) {
    return describeSymptom({ root }, 'falsified', error);
  }
  throw new Error('The module did not throw.');
}
const signatures = (source, ...inputs) => new Set(inputs.map((input) => symptomOf(source, input).signature));

const PARSER = `(function parse(text) {
  if (text.startsWith('a')) throw new Error('Unknown word ' + text);
  if (text.startsWith('b')) throw new Error('Unknown word ' + text.slice(1));
})`;

describe('a signature', () => {
  it('does not vary with the values in a message, even ones that look like a stack', () => {
    expect(signatures(PARSER, 'apple', 'a 12', 'a\n    at evil (/etc/hostname:1:1)').size).toBe(1);
  });

  it('tells two lines apart', () => {
    expect(signatures(PARSER, 'a', 'ba').size).toBe(2);
  });

  it('survives edits elsewhere, a move and a formatter', () => {
    const edited = `// A new comment.\n\n${PARSER.replaceAll("'", '"').replaceAll('  ', '\t')}`;
    expect(symptomOf(edited, 'a').signature).toBe(symptomOf(PARSER, 'a').signature);
  });

  it('looks past a helper that throws for its caller, and past an error that wraps another', () => {
    const helper = `(function run(n) {
      function invariant(holds) { if (!holds) throw new Error('broken'); }
      invariant(n !== 1);
      invariant(n !== 2);
    })`;
    const wrapper = `(function run(n) {
      try {
        if (n === 1) null.first;
        null.second;
      } catch (cause) { throw new Error('failed', { cause }); }
    })`;
    expect([signatures(helper, 1, 2).size, signatures(wrapper, 1, 2).size]).toEqual([2, 2]);
  });

  it('is that of the first error in an AggregateError, which the message and the frames show', () => {
    const batch = `(function batch(n) {
      const errors = [];
      if (n & 1) errors.push(new Error('disk'));
      if (n & 2) errors.push(new Error('fail'));
      throw new AggregateError(errors, 'batch failed');
    })`;
    expect(signatures(batch, 1, 2, 3).size).toBe(2);
    const { message, frames } = symptomOf(batch, 2);
    expect([message, frames[0].line]).toEqual(['AggregateError: batch failed (caused by Error: fail)', 4]);
  });

  it('is one for a stack overflow, wherever it strikes, and for a thrown value, whichever it is', () => {
    const overflow = `(function even(n) {\n  const odd = (m) => even(m) + 1;\n  return n > 0 ? even(n - 1) + 1 : odd(0);\n})`;
    expect(signatures(overflow, 0, 1, 2, 3).size).toBe(1);
    expect(signatures('((value) => { throw value; })', 'x1', 'other', 7, { code: 1 }).size).toBe(1);
  });
});

it('gives frames relative to the project, innermost first', () => {
  expect(symptomOf(PARSER, 'a').frames[0]).toMatchObject({
    functionName: 'parse',
    path: `module-${files - 1}.js`,
    line: 2,
  });
});

it.each(['inline', 'external'])('follows an %s source map, and keeps the signature', (sourcemap) => {
  const source = `type Unused = {\n  a: 1;\n};\n((n: number): void => {\n  throw new Error('No ' + n);\n})`;
  writeFileSync(join(root, 'original.ts'), source);
  const { code, map } = transformSync(source, { loader: 'ts', sourcemap, sourcefile: 'original.ts' });
  writeFileSync(join(root, 'built.map'), map);
  const mapped = symptomOf(sourcemap === 'inline' ? code : `${code}//# sourceMappingURL=built.map\n`, 1);
  const unmapped = symptomOf(code.replace(/\/\/# .*/, '//# sourceMappingURL=missing.map'), 1);
  expect(mapped.frames[0]).toMatchObject({ path: 'original.ts', line: 5, column: 9 });
  expect([unmapped.frames[0].line, unmapped.signature]).toEqual([2, mapped.signature]);
});
