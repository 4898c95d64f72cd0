import { setFlagsFromString } from 'node:v8';

/**
 * Left alone, V8 lets the heap reach four times what is alive before it collects. A search with large inputs
 * fills that with garbage, and its memory would rise and fall by half.
 */
const MEMORY_FLAGS = ['--heap-growing-percent=30'];

/**
 * V8 compiles a function again whenever the search reaches a new branch of it, or of one that it has inlined.
 * With less inlining that takes far less of the core, and the code runs as fast.
 */
const COMPILER_FLAGS = [
  '--max-inlined-bytecode-size=150',
  '--max-inlined-bytecode-size-cumulative=250',
  '--no-turbo-loop-peeling',
];

/** Node 20's. Later ones have a quick compiler ahead of this one. */
const V8_WITH_ONE_COMPILER = '11.';

/** Changed flags make V8 refuse code caches, so this is for when the suite has loaded. */
export function tuneV8ForSearch(): void {
  const hasOneCompiler = process.versions.v8.startsWith(V8_WITH_ONE_COMPILER);
  setFlagsFromString([...MEMORY_FLAGS, ...(hasOneCompiler ? COMPILER_FLAGS : [])].join(' '));
}
