import { Buffer } from 'node:buffer';

import type { CodePiece } from '@longcheck/protocol/cause';
import { type Instruments, ModuleProbes } from './module-probes.ts';
import { MAX_SITES } from './site-meters.ts';
import { Ending, type ModuleTable } from './table.ts';

export interface BranchFacts {
  readonly piece: CodePiece;
  readonly isTest: boolean;
  /** The first branch of its function, which may be itself. */
  readonly entry: number;
}

/** The instrumented modules that have loaded. */
export class Registry {
  /** In the order of their branches. */
  readonly modules: ModuleProbes[] = [];
  readonly byHash = new Map<string, ModuleProbes>();
  readonly #instruments: Instruments;
  readonly #facts: (BranchFacts | undefined)[] = [];

  constructor(instruments: Instruments) {
    this.#instruments = instruments;
  }

  /** A module that is evaluated again keeps its numbers. One that finds no room runs unmeasured. */
  register(hash: string, encodedTable: string): ModuleProbes | undefined {
    const known = this.byHash.get(hash);
    if (known !== undefined) return known;
    const table = JSON.parse(Buffer.from(encodedTable, 'base64').toString()) as ModuleTable;
    const { counters, meters } = this.#instruments;

    if (meters.definitions.length + table.sites.length > MAX_SITES) return undefined;
    const first = counters.add(table);
    if (first === undefined) return undefined;
    const module = new ModuleProbes(table, first, this.#instruments);
    this.byHash.set(hash, module);
    this.modules.push(module);
    return module;
  }

  /** Sorts branches by module, and gives each the number that it has in that module's table. */
  byModule(branches: Iterable<number>): Map<ModuleTable, Set<number>> {
    const groups = new Map<ModuleTable, Set<number>>();
    for (const branch of branches) {
      const module = this.#moduleOf(branch);
      if (module === undefined) continue;
      groups.set(module.table, (groups.get(module.table) ?? new Set()).add(branch - module.firstBranch));
    }
    return groups;
  }

  factsOf(branch: number): BranchFacts {
    return (this.#facts[branch] ??= this.#readFacts(branch));
  }

  #readFacts(branch: number): BranchFacts {
    const { table, firstBranch } = this.#moduleOf(branch)!;
    const { file, version, isTest } = table;
    const index = branch - firstBranch;
    const scope = table.scopeOf[index]!;
    const [condition, statement, ending, ...constants] = table.texts[index]!;
    const isAlarm = ending === Ending.error || (isTest && ending === Ending.returnsFalse);
    const within = table.scopeNames[scope]!;
    return {
      piece: { file, version, index, within, condition, statement, constants, isAlarm },
      isTest,
      entry: firstBranch + table.scopeOf.indexOf(scope),
    };
  }

  #moduleOf(branch: number): ModuleProbes | undefined {
    let low = 0;
    let high = this.modules.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.modules[middle]!.firstBranch <= branch) low = middle;
      else high = middle - 1;
    }
    return this.modules[low];
  }
}
