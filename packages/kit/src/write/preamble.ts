/** What a test file may need besides its arbitraries. Each is written only if `used` matches the rest. */
const HELPERS: readonly { used: RegExp; text: string }[] = [
  {
    used: /\bErrorClass\b/,
    text: `type ErrorClass = abstract new (...args: never[]) => unknown;

/** Stands for the result of a call that threw one of the errors that it may. */
const refused = Symbol('refused');`,
  },
  {
    used: /\battempt\(/,
    text: `function attempt<Result>(call: () => Result, errors: ErrorClass[]): Result | typeof refused {
  try {
    return call();
  } catch (error) {
    if (errors.some((expected) => error instanceof expected)) return refused;
    throw error;
  }
}`,
  },
  {
    used: /\battemptAsync\(/,
    text: `async function attemptAsync<Result>(
  call: () => PromiseLike<Result>,
  errors: ErrorClass[],
): Promise<Result | typeof refused> {
  try {
    return await call();
  } catch (error) {
    if (errors.some((expected) => error instanceof expected)) return refused;
    throw error;
  }
}`,
  },
  {
    used: /\bmissing\(/,
    text: `function missing(type: string): fc.Arbitrary<never> {
  return fc.constant(type).map(() => {
    throw new Error(\`Supply an arbitrary for \${type}\`);
  });
}`,
  },
  {
    used: /(?:, |\.\.\.|^ +)plain\b/m,
    text: `/** Without this, some generated objects would have no prototype. */
const plain = { noNullPrototype: true };`,
  },
  {
    used: /fc\.oneof\(\s*recursion\b/,
    text: `const recursion = { maxDepth: 5, depthIdentifier: fc.createDepthIdentifier() };`,
  },
];

export function helpersFor(body: string): string[] {
  return HELPERS.filter(({ used }) => used.test(body)).map(({ text }) => text);
}
