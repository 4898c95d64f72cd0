// An esbuild plugin: the named modules are loaded when one of their functions is first called, not at start-up.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const NAMESPACE = 'lazy';

/** Only plain functions are passed on, so importing a class or a value from such a module fails the build. */
function forwardingSource(name) {
  const real = require(name);
  const forward = (key) => `(...args) => require('${name}').${key}(...args)`;
  const keys = Object.keys(real).filter(
    (key) => /^[a-z]/.test(key) && typeof Object.getOwnPropertyDescriptor(real, key).value === 'function',
  );
  return [
    ...keys.map((key) => `export const ${key} = ${forward(key)};`),
    `export default { ${keys.join()} };`,
  ].join('\n');
}

export function lazyModules(names) {
  return {
    name: 'lazy-modules',
    setup(build) {
      build.onResolve({ filter: new RegExp(`^(${names.join('|')})$`) }, ({ path, kind }) =>
        kind === 'import-statement' ? { path, namespace: NAMESPACE } : undefined,
      );
      build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        contents: forwardingSource(path),
        resolveDir: import.meta.dirname,
      }));
    },
  };
}
