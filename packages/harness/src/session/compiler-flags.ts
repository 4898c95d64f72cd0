import { setFlagsFromString } from 'node:v8';

/**
 * V8 compiles a function again whenever the search reaches a new branch of it, and of all that it has inlined.
 * With less inlining that takes far less of the core, and the code runs as fast.
 */
const FLAGS = [
  '--max-inlined-bytecode-size=150',
  '--max-inlined-bytecode-size-cumulative=250',
  '--no-turbo-loop-peeling',
];

/** That of Node 20. Later ones have a quick compiler before this one, and other flags. */
const TUNED_V8 = '11.';

/** Changed flags make V8 refuse code caches, so call it once the suite has loaded. */
export function tuneCompilerForSearch(): void {
  if (process.versions.v8.startsWith(TUNED_V8)) {
    setFlagsFromString(FLAGS.join(' '));
  }
}
