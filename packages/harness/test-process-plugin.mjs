/** Every process of a test run would pay for these: zod alone would double a bundle's size. */
const TOO_HEAVY = /node_modules\/(?:zod|tinyglobby|shell-quote)\/|runners\/src\/(?:.*\/)?adapters?\.ts$/;

/** An esbuild plugin that fails the build of a test process's bundle if that has schemas or the runners' adapters. */
export const onlyForTestProcess = {
  name: 'only-for-test-process',
  setup(build) {
    build.initialOptions.metafile = true;
    build.onEnd(({ metafile }) => {
      const [bundle, { inputs = {} } = {}] = Object.entries(metafile?.outputs ?? {})[0] ?? [];
      const heavy = Object.keys(inputs).find((path) => TOO_HEAVY.test(path));
      const text = `${bundle} includes ${heavy}. Move the value that it needs to a module without that import.`;
      return heavy === undefined ? null : { errors: [{ text }] };
    });
  },
};
