import vm from 'node:vm';

type Compile = typeof vm.compileFunction;

// Taken before the hook wraps it.
const { compileFunction } = vm;

interface Compiled {
  readonly code: string;
  readonly parameters: string;
  readonly data: Buffer | undefined;
}

const latest = new Map<string | undefined, Compiled>();

/**
 * `vm.compileFunction` through V8's code cache, for a module that Jest 30 compiles again for each test file.
 * The module must have no `import()`, which cached code loses the loader of.
 */
export const compileAgain: Compile = (code, parameters = [], options = {}) => {
  const earlier = latest.get(options.filename);
  // V8 itself checks only the length of the code.
  if (earlier?.code === code && earlier.parameters === parameters.join()) {
    return compileFunction(code, parameters, { ...options, cachedData: earlier.data });
  }
  const compiled = compileFunction(code, parameters, { ...options, produceCachedData: true });
  latest.set(options.filename, { code, parameters: parameters.join(), data: compiled.cachedData });
  return compiled;
};
