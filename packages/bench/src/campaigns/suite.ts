import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeProject } from '../hosting/suite.ts';

interface Subject {
  readonly arbitrary: string;
  /** The body of a function of `input`. */
  readonly body: string;
}

/** Correct code of the usual kinds. `n` varies each, so that no two copies are alike. */
const SOUND: readonly ((n: number) => Subject)[] = [
  (n) => ({
    arbitrary: 'fc.integer()',
    body: `if (input < -${n}) return 'low'; if (input > ${n * 100}) return 'high'; return input % 2 ? 'odd' : 'even';`,
  }),
  (n) => ({
    arbitrary: 'fc.string()',
    body: `return input.trim().split(' ').map((word) => (word.length > ${n % 7} ? word.toUpperCase() : word)).join('-');`,
  }),
  (n) => ({
    arbitrary: 'fc.array(fc.integer(), { maxLength: 12 })',
    body: `let best = ${-n}; let sum = 0; for (const item of input) { sum = sum < 0 ? item : sum + item; if (sum > best) best = sum; } return best;`,
  }),
  (n) => ({
    arbitrary: `fc.record({ price: fc.nat(), member: fc.boolean(), zone: fc.constantFrom('near', 'far') })`,
    body: `const fee = input.zone === 'far' ? 9 : 4; return input.member && input.price > ${n * 10} ? 0 : fee;`,
  }),
  (n) => ({
    arbitrary: 'fc.string({ maxLength: 16 })',
    body: `let depth = ${n}; for (const unit of input) { if (unit === '(') depth++; else if (unit === ')') depth--; } return depth === ${n};`,
  }),
  (n) => ({
    arbitrary: 'fc.dictionary(fc.string(), fc.option(fc.double()), { maxKeys: 4 })',
    body: `return Object.values(input).filter((value) => value !== null && (Number.isNaN(value) || value > ${n}));`,
  }),
];

const steps = (count: number, step: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => step(at)).join('\n');

/** Bugs behind many conditions, which a search passes one after another. */
const DEEP: readonly Subject[] = [
  {
    arbitrary: 'fc.array(fc.nat(15), { minLength: 8, maxLength: 8 })',
    body: `${steps(8, (at) => `if (((input[${at}] * 7) & 15) ^ ${(at * 5 + 3) % 16}) return ${at};`)}
      throw new Error('the handshake overran its buffer');`,
  },
  {
    arbitrary: `fc.record({ ${steps(10, (at) => `field${at}: fc.nat(9999),`)} })`,
    body: `${steps(10, (at) => `if (Math.floor(input.field${at} / 1000) !== ${(at * 7 + 3) % 10}) return ${at};`)}
      throw new Error('no tariff covers this contract');`,
  },
  {
    arbitrary: `fc.array(fc.constantFrom(...'abcdefgh'), { minLength: 12, maxLength: 12 })`,
    body: `const code = input.map((letter) => 1 << (letter.charCodeAt(0) - 97));
      ${steps(12, (at) => `if (!(code[${at}] & ${1 << ((at * at + at * 2 + 1) % 8)})) return ${at};`)}
      throw new Error('the route leaves the map');`,
  },
];

export const DEEP_BUGS = DEEP.length;

const MILLISECONDS_OF_RUN = 0.7;

/**
 * An installed package, so that it gets no probes. It sleeps once for many runs, and has V8 optimise nothing:
 * either would otherwise make ten campaigns too much for two cores.
 */
const PACER = `
require('node:v8').setFlagsFromString('--no-turbofan');
const idle = new Int32Array(new SharedArrayBuffer(4));
let runs = 0;
let due = 0;
module.exports = () => {
  if (++runs % 32 > 0) return;
  const now = performance.now();
  due = Math.max(due, now - 200) + 32 * ${MILLISECONDS_OF_RUN};
  Atomics.wait(idle, 0, 0, Math.max(0, due - now));
};
`;

function installPacer(folder: string): void {
  const home = join(folder, 'node_modules', 'pace');
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, 'package.json'), JSON.stringify({ name: 'pace', version: '1.0.0' }));
  writeFileSync(join(home, 'index.js'), PACER);
}

export interface SuiteShape {
  readonly files: number;
  readonly propertiesInFile: number;
  readonly withDeepBugs: boolean;
  /** Runs are slowed to one pace, so that runs a second depend little on the machine. */
  readonly waits: boolean;
}

/** Writes a node:test project, and returns its test files. */
export function writeSuite(
  folder: string,
  { files, propertiesInFile, withDeepBugs, waits }: SuiteShape,
): string[] {
  writeProject(folder);
  if (waits) {
    installPacer(folder);
  }
  mkdirSync(join(folder, 'src'), { recursive: true });
  return Array.from({ length: files }, (_, file) => {
    const subjects = Array.from({ length: propertiesInFile }, (__, at) => {
      const n = file * propertiesInFile + at;
      const deep = withDeepBugs && file % 2 === 0 && at === file + 3 ? DEEP[file / 2] : undefined;
      return deep ?? (SOUND[n % SOUND.length] as (n: number) => Subject)(n + 1);
    });
    const code = subjects.map(({ body }, at) => `export function subject${at}(input) {\n${body}\n}\n`);
    const tests = subjects.map(({ arbitrary }, at) => {
      const wait = waits ? 'pace(); ' : '';
      const property = `fc.property(${arbitrary}, (input) => { ${wait}code.subject${at}(input); })`;
      return `test('subject ${at} never throws', () => fc.assert(${property}));`;
    });
    const imports = [
      `import test from 'node:test';`,
      `import fc from 'fast-check';`,
      `import * as code from './src/part${file}.js';`,
      ...(waits ? [`import pace from 'pace';`] : []),
    ];
    writeFileSync(join(folder, 'src', `part${file}.js`), code.join('\n'));
    writeFileSync(join(folder, `part${file}.test.js`), [...imports, ...tests].join('\n'));
    return `part${file}.test.js`;
  });
}
