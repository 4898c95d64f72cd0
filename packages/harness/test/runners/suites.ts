import type { Files, Toolchain } from './project.ts';

export interface Suite {
  title: string;
  toolchain: Toolchain;
  /** How the ordinary run gets its replay. */
  through: 'init' | 'longcheck test';
  source: string;
  test: string;
  name: string;
  files: Files;
}

/** The bug is on line 8 in every language, and a transform that drops the types moves it. */
export const BUG_LINE = 8;

const TYPESCRIPT = `interface Offer {
  cents: number;
}

export function price(quantity: number): number {
  const offer: Offer = { cents: 3 };
  if (quantity === 734219) {
    throw new RangeError('the table has a hole');
  }
  return quantity * offer.cents;
}
`;
const MODULE = TYPESCRIPT.replace(/interface[^}]*\}/, '/*\n * Prices.\n */').replaceAll(
  /: (number|Offer)/g,
  '',
);
const COMMONJS = `${MODULE.replace('export ', '')}module.exports = { price };\n`;

const PROPERTY = 'fc.assert(fc.property(fc.nat(), (quantity) => price(quantity) >= 0))';
const ASYNC_PROPERTY = 'fc.assert(fc.asyncProperty(fc.nat(), async (quantity) => price(quantity) >= 0))';
const inSuite = (property = PROPERTY) =>
  `describe('price', () => {\n  it('is never negative', () => ${property});\n});\n`;
const WITH_PROP =
  "describe('price', () => {\n  it.prop([fc.nat()])('is never negative', (quantity) => price(quantity) >= 0);\n});\n";

interface Recipe {
  script: string;
  language: 'ts' | 'module' | 'commonjs';
  imports?: string;
  body?: string;
  from?: string;
  manifest?: object;
  files?: Files;
}

function suite(title: string, toolchain: Toolchain, through: Suite['through'], recipe: Recipe): Suite {
  const { script, language, imports = '', body = inSuite(), manifest, files } = recipe;
  const extension = language === 'ts' ? 'ts' : 'js';
  const source = `src/price.${extension}`;
  const test = `test/price.test.${extension}`;
  const from = recipe.from ?? `../${source}`;
  const fastCheck = /\bfc\b/.test(imports) ? '' : "import * as fc from 'fast-check';\n";
  const head =
    language === 'commonjs'
      ? `const fc = require('fast-check');\nconst { price } = require('${from}');\n`
      : `${fastCheck}import { price } from '${from}';\n`;
  return {
    title,
    toolchain,
    through,
    source,
    test,
    name: body.includes('describe') ? 'price > is never negative' : 'is never negative',
    files: {
      'package.json': {
        name: 'shop',
        type: language === 'commonjs' ? 'commonjs' : 'module',
        scripts: { test: script },
        ...manifest,
      },
      [source]: { ts: TYPESCRIPT, module: MODULE, commonjs: COMMONJS }[language],
      [test]: `${imports}\n${head}\n${body}`,
      ...files,
    },
  };
}

const NODE = "import { describe, it } from 'node:test';";
const VITEST = "import { describe, it } from 'vitest';";
const AVA_BODY = `test('is never negative', async (t) => {\n  await ${ASYNC_PROPERTY};\n  t.pass();\n});\n`;
const vitestConfig = (test: string) => ({
  'vitest.config.ts': `import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@shop': import.meta.dirname + '/src' } },
  test: { ${test} },
});
`,
});

export const suites: Suite[] = [
  suite('node:test, fast-check 4, ES modules', 'current', 'init', {
    script: 'node --test',
    language: 'module',
    imports: NODE,
  }),
  suite('node:test, fast-check 3, CommonJS', 'older', 'longcheck test', {
    script: 'node --test',
    language: 'commonjs',
    imports: "const { describe, it } = require('node:test');",
    body: inSuite(ASYNC_PROPERTY),
  }),
  suite('node:test with tsx and path aliases', 'current', 'init', {
    script: 'node --import tsx --test test/*.test.ts',
    language: 'ts',
    imports: NODE,
    from: '@shop/price',
    files: { 'tsconfig.json': { compilerOptions: { paths: { '@shop/*': ['./src/*'] } } } },
  }),
  suite("node:test, Node 24's own TypeScript, fast-check 5", 'newest', 'init', {
    script: 'node --test',
    language: 'ts',
    imports: NODE,
  }),
  suite('Vitest 3, threads, @fast-check/vitest with fast-check 3', 'older', 'init', {
    script: 'vitest run',
    language: 'ts',
    imports: "import { describe } from 'vitest';\nimport { fc, it } from '@fast-check/vitest';",
    body: WITH_PROP,
    from: '@shop/price',
    files: vitestConfig("pool: 'threads'"),
  }),
  suite('Vitest 4, forks, no configuration', 'current', 'init', {
    script: 'vitest run',
    language: 'ts',
    imports: VITEST,
  }),
  suite('Vitest 4, projects, vmThreads and jsdom', 'current', 'longcheck test', {
    script: 'vitest run',
    language: 'ts',
    imports: VITEST,
    files: vitestConfig("projects: [{ test: { name: 'browser', pool: 'vmThreads', environment: 'jsdom' } }]"),
  }),
  suite('Vitest 5, vmForks, fast-check 5', 'newest', 'init', {
    script: 'vitest run --pool vmForks',
    language: 'ts',
    imports: VITEST,
  }),
  suite('Jest 29, ts-jest, fast-check 3', 'older', 'init', {
    script: 'jest --coverage',
    language: 'ts',
    imports: "import { describe, it } from '@jest/globals';",
    from: '@shop/price',
    manifest: { type: 'commonjs' },
    files: {
      'tsconfig.json': { compilerOptions: { isolatedModules: true, module: 'commonjs', target: 'es2022' } },
      'jest.config.js':
        "module.exports = {\n  preset: 'ts-jest',\n  moduleNameMapper: { '^@shop/(.*)': '<rootDir>/src/$1' },\n};\n",
    },
  }),
  suite('Jest 30, Babel, fast-check 4', 'current', 'longcheck test', {
    script: 'jest',
    language: 'commonjs',
  }),
  suite('Jest 30, swc, @fast-check/jest', 'current', 'init', {
    script: 'jest',
    language: 'ts',
    imports: "import { fc, it } from '@fast-check/jest';",
    body: WITH_PROP,
    manifest: { type: 'commonjs', jest: { transform: { '\\.ts$': '@swc/jest' } } },
  }),
  suite('Jest 29, a transformer that returns its source map apart', 'older', 'longcheck test', {
    script: 'jest',
    language: 'ts',
    manifest: { type: 'commonjs', jest: { transform: { '\\.ts$': './transformer.js' } } },
    files: {
      'transformer.js': `exports.process = (source, fileName) => {
  const compilerOptions = { module: 'commonjs', sourceMap: true };
  const output = require('typescript').transpileModule(source, { fileName, compilerOptions });
  return { code: output.outputText.replace(/^\\/\\/# .*/m, ''), map: output.sourceMapText };
};
`,
    },
  }),
  suite('Jest 30, ES modules, fast-check 5', 'newest', 'init', {
    script: 'NODE_OPTIONS=--experimental-vm-modules jest',
    language: 'module',
    manifest: { jest: { transform: {} } },
  }),
  suite('Mocha 11, fast-check 3, ES modules', 'older', 'init', {
    script: 'mocha',
    language: 'module',
    files: { '.mocharc.yml': 'spec: test/**/*.test.js\n' },
  }),
  suite('Mocha 12 with tsx, in parallel', 'current', 'longcheck test', {
    script: "mocha --parallel --import=tsx 'test/**/*.ts'",
    language: 'ts',
    body: inSuite(ASYNC_PROPERTY),
  }),
  suite('AVA 7, @fast-check/ava', 'current', 'init', {
    script: 'ava',
    language: 'module',
    imports: "import { fc, testProp } from '@fast-check/ava';",
    body: "testProp('is never negative', [fc.nat()], (t, quantity) => {\n  t.true(price(quantity) >= 0);\n});\n",
  }),
  suite('AVA 8, fast-check 5', 'newest', 'longcheck test', {
    script: 'ava',
    language: 'module',
    imports: "import test from 'ava';",
    body: AVA_BODY,
  }),
];
