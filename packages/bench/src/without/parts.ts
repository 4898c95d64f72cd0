// The engine's tables are this thread's own copy, so rows are taken out here and the product needs no switch.
import { CODECS } from '@longcheck/engine/codecs/table';
import { SOLVERS } from '@longcheck/engine/solvers/table';
import { STAGES } from '@longcheck/engine/stages/table';

type Row = { readonly name: string };
/** A codec returns proposals, and a stage or a solver a generator of attempts. */
type Method = (...args: unknown[]) => unknown[][] | Generator;

/** The parts that have proposed an input. */
export const usedParts = new Set<string>();

function watched(name: string, method: Method): Method {
  return (...args) => {
    const result = method(...args);
    if (Array.isArray(result)) {
      if (result.some((edits) => edits.length > 0)) usedParts.add(name);
      return result;
    }
    const next = result.next.bind(result);
    result.next = (answer) => {
      const step = next(answer);
      if (step.value !== undefined) usedParts.add(name);
      return step;
    };
    return result;
  };
}

const tables = [STAGES, SOLVERS, CODECS] as unknown as Row[][];
const wholeTables = tables.map((table) => [...table]);
for (const row of wholeTables.flat()) {
  for (const [key, value] of Object.entries(row)) {
    if (typeof value === 'function') Reflect.set(row, key, watched(row.name, value));
  }
}

/** The first stage opens every search, so it cannot be left out. */
export const PARTS = wholeTables
  .flat()
  .slice(1)
  .map(({ name }) => name);

export function leaveOut(part: string): void {
  for (const [at, table] of tables.entries()) {
    table.splice(0, Infinity, ...wholeTables[at]!.filter(({ name }) => name !== part));
  }
}
