// An esbuild plugin for the bundles that run beside a user's tests, which may replace any global or any function
// of Node's. It binds those to copies taken as the bundle loads. `Math.random`, `Error.prepareStackTrace`,
// `process.env`, whatever is read as `globalThis.name`, and a module's default import stay live.
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const RUNTIME = JSON.stringify(join(import.meta.dirname, 'src/originals/node-modules.ts'));
const NAMESPACE = 'original';

const LIVE = new Set(['globalThis', 'global', 'eval', 'Buffer', 'Math.random', 'Error.prepareStackTrace']);
const PROCESS_FACTS = ['arch', 'execPath', 'pid', 'platform', 'ppid', 'versions'];
const IDENTIFIER = /^[A-Za-z]\w*$/;

function functionNames(owner) {
  return Object.entries(Object.getOwnPropertyDescriptors(owner))
    .filter(([key, { value }]) => IDENTIFIER.test(key) && typeof value === 'function')
    .map(([key]) => key);
}

/** Each global and each of its functions, under the name that esbuild replaces. The unused ones are dropped. */
function globalsSource() {
  const names = Object.getOwnPropertyNames(globalThis)
    .filter((name) => IDENTIFIER.test(name) && !LIVE.has(name))
    .flatMap((name) => {
      // Some getters warn when they are read.
      const { value, ...rest } = Object.getOwnPropertyDescriptor(globalThis, name);
      if (name === 'process') {
        return [name, ...[...functionNames(process), ...PROCESS_FACTS].map((key) => `process.${key}`)];
      }
      if ('get' in rest) {
        return [name];
      }
      return Object(value) === value ? [name, ...functionNames(value).map((key) => `${name}.${key}`)] : [];
    })
    .filter((name) => !LIVE.has(name));
  return [
    'const take = (name, key) => key === undefined ? globalThis[name] : globalThis[name]?.[key];',
    'const takeBound = (name, key) => take(name, key)?.bind(globalThis[name]);',
    ...names.map((name, index) => {
      const taking = name.startsWith('Promise.') ? 'takeBound' : 'take';
      const parts = JSON.stringify(name.split('.')).slice(1, -1);
      return `const global${index} = /* @__PURE__ */ ${taking}(${parts}); export { global${index} as "${name}" };`;
    }),
  ].join('\n');
}

function moduleSource(name) {
  return [
    `import { originalExport } from ${RUNTIME};`,
    ...Object.keys(require(`node:${name}`))
      .filter((key) => IDENTIFIER.test(key))
      .map(
        (key) =>
          `const $${key} = /* @__PURE__ */ originalExport('${name}', '${key}'); export { $${key} as ${key} };`,
      ),
    `export default /* @__PURE__ */ process.getBuiltinModule('${name}');`,
  ].join('\n');
}

export function originals() {
  // Apart, because the runtime that has Buffer's copy needs the other globals first.
  const injected = {
    'original-globals': globalsSource(),
    'original-buffer': `export { originalBuffer as Buffer } from ${RUNTIME};`,
  };
  return {
    name: 'originals',
    setup(build) {
      build.initialOptions.inject = Object.keys(injected);
      // esbuild itself turns some literals into `new RegExp`, after it has replaced the names.
      const banner = build.initialOptions.banner?.js ?? '';
      build.initialOptions.banner = { js: `${banner}const { RegExp } = globalThis;` };
      build.onResolve({ filter: /^original-(globals|buffer)$/ }, ({ path }) => ({
        path,
        namespace: NAMESPACE,
      }));
      build.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
        kind === 'import-statement' ? { path: path.slice('node:'.length), namespace: NAMESPACE } : undefined,
      );
      build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        contents: injected[path] ?? moduleSource(path),
        resolveDir: import.meta.dirname,
      }));
    },
  };
}
