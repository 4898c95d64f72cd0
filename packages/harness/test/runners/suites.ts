import type { Runner } from '@longcheck/protocol/suite-settings';
import { adapters } from '@longcheck/runners/adapters';
import type { Files, Toolchain } from './project.ts';

/** The bug is on line 8 in every language. A transform that drops the types moves it, and so does a wrong column. */
export const BUG_LINE = 8;

const TYPESCRIPT = `interface Offer {
  cents: number;
}

export function price(quantity: number): number {
  const offer: Offer = { cents: 3 };
  const checks = [quantity < 1 || quantity > 2 && quantity < 3,
    quantity === 734219 && (null as any).hole,
    quantity < 5];
  return checks.length * offer.cents;
}
`;
const MODULE = TYPESCRIPT.replace(/interface[^}]*\}/, '/*\n * Prices.\n */').replaceAll(
  /: (number|Offer)| as any/g,
  '',
);
const COMMONJS = `${MODULE.replace('export ', '')}module.exports = { price };\n`;

/** Each has an arbitrary, and an expression of `quantity` that is 9 unless it throws. */
const TESTS = {
  holds: ['fc.nat()', "(quantity === 734219 && console.log('the fixed example ran'), price(-quantity))"],
  fails: ['fc.nat()', 'price(quantity)'],
  'fails at once': ['fc.constant(734219)', 'price(quantity)'],
};

/** A package that joins fast-check to a runner, and has its own way to write a property. */
interface Connector {
  imports: string;
  test(title: string, arbitrary: string, value: string): string;
}

interface Recipe {
  title: string;
  toolchain: Toolchain;
  /** How the ordinary run gets its replay. */
  through: 'init' | 'longcheck test';
  script: string;
  language: 'ts' | 'module' | 'commonjs';
  isAsync?: boolean;
  connector?: Connector;
  /** The source's name in the test's import. */
  from?: string;
  manifest?: object;
  files?: Files;
}

/** The tests as `longcheck write` would word them for the runner. */
function written(runner: Runner, { isAsync, language }: Recipe): Connector {
  const syntax = adapters[runner].testSyntax(() => language !== 'commonjs');
  const [property, modifier] = isAsync ? ['asyncProperty', 'async '] : ['property', ''];
  return {
    imports: ["import * as fc from 'fast-check';", ...syntax.imports(true)].join('\n'),
    test: (title, arbitrary, value) =>
      syntax.test(
        title,
        false,
        (before, after) =>
          `  ${before}fc.assert(fc.${property}(${arbitrary}, ${modifier}(quantity) => { ${syntax.equal(value, '9')} }))${after}`,
      ),
  };
}

function suiteOf(runner: Runner, recipe: Recipe) {
  const { script, language, connector = written(runner, recipe) } = recipe;
  const extension = language === 'ts' ? 'ts' : 'js';
  const source = `src/price.${extension}`;
  const test = `test/price.test.${extension}`;
  const imports = `${connector.imports}\nimport { price } from '${recipe.from ?? `../${source}`}';`;
  const head =
    language === 'commonjs'
      ? imports.replaceAll(/import (?:\* as )?(.*) from (.*);/g, 'const $1 = require($2);')
      : imports;
  const tests = Object.entries(TESTS).map(([title, [arbitrary, value]]) =>
    connector.test(`'${title}'`, arbitrary, value),
  );
  const files: Files = {
    'package.json': {
      name: 'shop',
      type: language === 'commonjs' ? 'commonjs' : 'module',
      scripts: { test: script },
      ...recipe.manifest,
    },
    [source]: { ts: TYPESCRIPT, module: MODULE, commonjs: COMMONJS }[language],
    [test]: [head, ...tests].join('\n\n'),
    // Taken for a test only where the runner could not be asked.
    'tests/unlisted.js': '// fast-check',
    ...recipe.files,
  };
  return { ...recipe, source, test, files };
}

const withProp = (name: string): Connector => ({
  imports: `import { fc, it } from '${name}';`,
  test: (title, arbitrary, value) => `it.prop([${arbitrary}])(${title}, (quantity) => ${value} === 9);`,
});
const AVA_FILES = { ava: { files: ['test/*.js'] } };
const vitestConfig = (test: string) => ({
  'vitest.config.ts': `import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@shop': import.meta.dirname + '/src' } },
  test: { ${test} },
});
`,
});

const recipes: Record<Runner, Recipe[]> = {
  node: [
    {
      title: 'fast-check 4, ES modules',
      toolchain: 'current',
      through: 'init',
      script: 'node --test',
      language: 'module',
    },
    {
      title: 'fast-check 3, CommonJS',
      toolchain: 'older',
      through: 'longcheck test',
      script: 'node --test',
      language: 'commonjs',
      isAsync: true,
    },
    {
      title: 'tsx and path aliases',
      toolchain: 'current',
      through: 'init',
      script: 'node --import tsx --test test/*.test.ts',
      language: 'ts',
      from: '@shop/price',
      files: { 'tsconfig.json': { compilerOptions: { paths: { '@shop/*': ['./src/*'] } } } },
    },
    {
      title: "Node 24's own TypeScript, fast-check 5",
      toolchain: 'newest',
      through: 'init',
      script: 'node --test',
      language: 'ts',
    },
  ],
  vitest: [
    {
      title: 'Vitest 4, forks, no configuration',
      toolchain: 'current',
      through: 'init',
      script: 'vitest run',
      language: 'ts',
    },
    {
      title: 'Vitest 3, threads, @fast-check/vitest',
      toolchain: 'older',
      through: 'init',
      script: 'vitest run',
      language: 'ts',
      connector: withProp('@fast-check/vitest'),
      from: '@shop/price',
      files: vitestConfig("pool: 'threads'"),
    },
    {
      title: 'Vitest 4, projects, vmThreads and jsdom',
      toolchain: 'current',
      through: 'longcheck test',
      script: 'vitest run',
      language: 'ts',
      files: vitestConfig(
        "projects: [{ test: { name: 'browser', pool: 'vmThreads', environment: 'jsdom' } }]",
      ),
    },
    {
      title: 'Vitest 5, vmForks, fast-check 5',
      toolchain: 'newest',
      through: 'init',
      script: 'vitest run --pool vmForks',
      language: 'ts',
    },
  ],
  jest: [
    {
      title: 'Jest 30, Babel, fast-check 4',
      toolchain: 'current',
      through: 'longcheck test',
      script: 'jest',
      language: 'commonjs',
    },
    {
      title: 'Jest 29, ts-jest, fast-check 3',
      toolchain: 'older',
      through: 'init',
      script: 'jest --coverage',
      language: 'ts',
      from: '@shop/price',
      manifest: { type: 'commonjs' },
      files: {
        'tsconfig.json': { compilerOptions: { isolatedModules: true, module: 'commonjs', target: 'es2022' } },
        'jest.config.js':
          "module.exports = {\n  preset: 'ts-jest',\n  moduleNameMapper: { '^@shop/(.*)': '<rootDir>/src/$1' },\n};\n",
      },
    },
    {
      title: 'Jest 30, swc, @fast-check/jest',
      toolchain: 'current',
      through: 'init',
      script: 'jest',
      language: 'ts',
      connector: withProp('@fast-check/jest'),
      manifest: { type: 'commonjs', jest: { transform: { '\\.ts$': '@swc/jest' } } },
    },
    {
      title: 'Jest 29, a source map apart from the code',
      toolchain: 'older',
      through: 'longcheck test',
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
    },
    {
      title: 'Jest 30, ES modules, fast-check 5',
      toolchain: 'newest',
      through: 'init',
      script: 'NODE_OPTIONS=--experimental-vm-modules jest',
      language: 'module',
      manifest: { jest: { transform: {} } },
    },
  ],
  mocha: [
    {
      title: 'Mocha 11, fast-check 3, ES modules',
      toolchain: 'older',
      through: 'init',
      script: 'mocha',
      language: 'module',
      files: { '.mocharc.yml': 'spec: test/**/*.test.js\n' },
    },
    {
      title: 'Mocha 12 with tsx, in parallel',
      toolchain: 'current',
      through: 'longcheck test',
      script: "mocha --parallel --import=tsx 'test/**/*.ts'",
      language: 'ts',
      isAsync: true,
    },
  ],
  ava: [
    {
      title: 'AVA 7, @fast-check/ava',
      toolchain: 'current',
      through: 'init',
      script: 'ava',
      language: 'module',
      manifest: AVA_FILES,
      connector: {
        imports: "import { fc, testProp } from '@fast-check/ava';",
        test: (title, arbitrary, value) =>
          `testProp(${title}, [${arbitrary}], (t, quantity) => void t.is(${value}, 9));`,
      },
    },
    {
      title: 'AVA 8, fast-check 5',
      toolchain: 'newest',
      through: 'longcheck test',
      script: 'ava',
      language: 'module',
      isAsync: true,
      manifest: AVA_FILES,
    },
  ],
};

/** Small projects with one bug, set up in the ways that people use a runner. */
export function sampleSuites(runner: Runner) {
  if (recipes[runner] === undefined) throw new Error(`Add a recipe for ${runner} to suites.ts.`);
  return recipes[runner].map((recipe) => suiteOf(runner, recipe));
}
