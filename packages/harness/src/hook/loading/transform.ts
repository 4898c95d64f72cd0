/** Who has loaded a module: Node itself, or Jest or Vitest through `node:vm`. */
export type Loader = 'node' | 'runner';

/** Rewrites a module's JavaScript on its way into V8, after the project's own transforms. */
export type Transform = (code: string, path: string, loader?: Loader) => string;
