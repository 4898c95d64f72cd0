import type { KeyPath } from '../probes/table.ts';
import type { Insertion } from './insertions.ts';
import type { Literals } from './literals.ts';

/** The state of the walk within one function, or at the top of the module. */
export interface InstrumentationScope {
  readonly parent: InstrumentationScope | undefined;
  /** The index of its literals in the module's table. */
  readonly index: number;
  readonly literals: Literals;
  /**
   * `body` has variables of its own for probes to use, and only there are comparisons watched.
   * `initializer` is a default value, a class field or a static block.
   */
  readonly kind: 'module' | 'body' | 'initializer';
  /**
   * The group that its entry flags for all its branches. A function that can be suspended has none:
   * it may go on in a later run than the one that entered it.
   */
  group: number | undefined;
  /** The branch that the code being walked belongs to. */
  block: number;
  /** Counts the places passed so far after which the next statement may not run. */
  exits: number;
  /** Whether a `try` of this function is open, so that calls are expected to throw. */
  catching: boolean;
  /** How many operands are held in variables now, and the most at any time. */
  held: number;
  mostHeld: number;
  usesScratch: boolean;
  /** The property paths that are read from each variable, by their JSON. */
  readonly reads: Map<string, Map<string, KeyPath>>;
  /** Places where variables get their values. Their probes are written once the reads are known. */
  readonly bindings: { slot: Insertion; names: { name: string; key: string | undefined }[] }[];
}

export function createScope(
  start: Pick<InstrumentationScope, 'parent' | 'index' | 'literals' | 'kind' | 'block'>,
): InstrumentationScope {
  const { parent, index, literals, kind, block } = start;
  return {
    parent,
    index,
    literals,
    kind,
    block,
    group: undefined,
    exits: 0,
    catching: false,
    held: 0,
    mostHeld: 0,
    usesScratch: false,
    reads: new Map(),
    bindings: [],
  };
}
