import type { TraceMap } from '@jridgewell/trace-mapping';
import type { AnyNode } from 'acorn';
import { digestOf } from '../probes/digest.ts';
import { AT_LOAD, type BranchText, GUARD_INTERVAL, type KeyPath, type Site } from '../probes/table.ts';
import { branchText, type BranchCondition, noteStatement } from './branch-texts.ts';
import type { Facts } from './facts.ts';
import { Insertions } from './insertions.ts';
import { Literals } from './literals.ts';
import type { Names } from './prelude.ts';
import { createScope, type InstrumentationScope } from './scope.ts';

export interface ProbeOffset {
  readonly branch: number;
  readonly offset: number;
}

/** What a walk over one file builds: the insertions, and the table that explains them. */
export class Writer {
  readonly code: string;
  readonly facts: Facts;
  readonly names: Names;
  /** Present where the code was compiled, and so is not the text on disk. */
  readonly sourceMap: TraceMap | undefined;
  readonly mockers: readonly string[];
  readonly insertions: Insertions;
  readonly groupOf: number[] = [];
  groupCount = 0;
  readonly scopeOf: number[] = [];
  readonly literals: Literals[] = [new Literals(undefined)];
  readonly texts: BranchText[] = [];
  readonly scopeNames: number[] = [0];
  readonly sites: Site[] = [];
  readonly lines: ProbeOffset[] = [];
  readonly arms: ProbeOffset[] = [];
  /** Calls whose result has properties read from it at once, as in `parse(text).name`. */
  readonly readResults = new Map<AnyNode, KeyPath>();
  scope: InstrumentationScope;

  constructor(
    code: string,
    facts: Facts,
    names: Names,
    sourceMap: TraceMap | undefined,
    mockers: readonly string[],
  ) {
    this.mockers = mockers;
    this.code = code;
    this.facts = facts;
    this.names = names;
    this.sourceMap = sourceMap;
    this.insertions = new Insertions(code);
    this.scope = createScope({
      parent: undefined,
      index: 0,
      literals: this.literals[0]!,
      kind: 'module',
      block: 0,
    });
  }

  /** Comparisons that run only as a module loads have no input to guide. */
  get watches(): boolean {
    return this.scope.kind === 'body';
  }

  within(kind: 'body' | 'initializer', walk: (scope: InstrumentationScope) => void, name = ''): void {
    const parent = this.scope;
    const index = kind === 'body' ? this.literals.push(new Literals(parent.index)) - 1 : parent.index;
    this.scopeNames[index] ??= name === '' ? this.scopeNames[parent.index]! : digestOf(name);
    this.scope = createScope({ parent, index, literals: this.literals[index]!, kind, block: parent.block });
    walk(this.scope);
    this.scope = parent;
  }

  /** Starts a branch, which the code walked next belongs to, and returns the expression that counts it. */
  branch(guard?: BranchCondition): string {
    const { scope, names } = this;
    const isNewGroup = scope.kind !== 'module' && scope.group === undefined;
    const group = isNewGroup ? this.groupCount++ : (scope.group ?? AT_LOAD);
    scope.block = this.groupOf.push(group) - 1;
    this.scopeOf.push(scope.index);
    this.texts.push(branchText(guard));
    const count = `++${names.hits}[${scope.block}]`;
    return isNewGroup ? `${names.flags}[${group}]=1,${count}` : count;
  }

  /** A branch that reports count, at the place of `node`. */
  arm(node: AnyNode, guard?: BranchCondition): string {
    const probe = this.branch(guard);
    this.arms.push({ branch: this.scope.block, offset: node.start });
    return probe;
  }

  loopArm(node: AnyNode): string {
    return `${this.arm(node)}&${GUARD_INTERVAL - 1}||${this.names.probes}.loop(${this.scope.block})`;
  }

  /** Says that the line where `node` starts has run if the current branch has. */
  line(node: AnyNode): void {
    this.lines.push({ branch: this.scope.block, offset: node.start });
    noteStatement(this.texts[this.scope.block]!, node);
  }

  /** Adds a site, and returns the expression that shows it these values while it is switched on. */
  probe(
    site: Site,
    method: 'equal' | 'order' | 'switch' | 'method' | 'bound',
    values: readonly string[],
  ): string {
    const index = this.sites.push(site) - 1;
    return `${this.names.on}[${index}]&&${this.names.probes}.${method}(${[index, ...values].join(',')})`;
  }

  /** A variable for a value that is read back before any of the user's code can run. */
  scratch(): string {
    this.scope.usesScratch = true;
    return this.names.scratch;
  }

  /** Lends a variable that keeps its value while `walk` writes the code that comes after. */
  hold(walk: (variable: string) => void): void {
    const { scope } = this;
    const variable = this.names.held(scope.held++);
    scope.mostHeld = Math.max(scope.mostHeld, scope.held);
    walk(variable);
    scope.held--;
  }

  wrap(node: AnyNode, before: string, walk: () => void, after: string): void {
    this.insertions.add(node.start, before);
    walk();
    this.insertions.add(node.end, after);
  }

  muted(walk: () => void): void {
    this.scope.literals.muted++;
    walk();
    this.scope.literals.muted--;
  }
}
