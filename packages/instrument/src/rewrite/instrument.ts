import { createHash } from 'node:crypto';
import { relative, sep } from 'node:path';
import { digestOf } from '../probes/digest.ts';
import { CLOSE, OPEN } from '../probes/markers.ts';
import type { ModuleTable } from '../probes/table.ts';
import { gatherFacts } from './facts.ts';
import { declarations, namesFor } from './prelude.ts';
import { readSourceMap, sourceTables } from './source-maps.ts';
import { visitProgram } from './statements.ts';
import { parseProgram } from './syntax.ts';
import { Writer } from './writer.ts';

export interface InstrumentOptions {
  /** The file's absolute path. */
  readonly path: string;
  /** The project's root, which coverage is reported relative to. */
  readonly root: string;
  /** From the code to its original, as an object or as JSON. An inline map is found without this. */
  readonly sourceMap?: object | string | undefined;
  /** A test file guides the search like any other, but is left out of reported coverage. */
  readonly isTest?: boolean | undefined;
  /** The objects whose `mock` calls a test runner moves above the imports, such as `jest`. */
  readonly mockers?: readonly string[];
}

export interface Instrumented {
  readonly code: string;
}

/**
 * Adds probes to JavaScript: an ES module, a CommonJS module or a script. Returns undefined for code that is
 * to run as it is: it does not parse, is nested too deeply to walk, or has its probes already.
 */
export function instrument(code: string, options: InstrumentOptions): Instrumented | undefined {
  if (code.includes(OPEN) || code.includes(CLOSE)) return undefined;
  try {
    return instrumentProgram(code, options);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function instrumentProgram(code: string, options: InstrumentOptions): Instrumented | undefined {
  const { path, root, isTest = false, mockers = [] } = options;
  const program = parseProgram(code);
  if (program === undefined) return undefined;

  const sourceMap = readSourceMap(code, options.sourceMap);
  const hash = createHash('sha256').update(`${path}\0${code}`).digest('hex').slice(0, 32);
  const facts = gatherFacts(program);
  const writer = new Writer(code, facts, namesFor(hash), sourceMap, mockers);
  visitProgram(writer, program);

  const { code: probed, shifts } = writer.insertions.apply();
  const file = digestOf(relative(root, path).replaceAll(sep, '/'));
  const table: ModuleTable = {
    path,
    groupOf: writer.groupOf,
    groupCount: writer.groupCount,
    scopeOf: writer.scopeOf,
    scopes: writer.literals.map((literals) => literals.finish(facts.readsCharacterCodes)),
    texts: writer.texts,
    scopeNames: writer.scopeNames,
    file,
    version: digestOf(writer.texts.join(';'), file),
    isTest,
    sites: writer.sites,
    files: isTest ? [] : sourceTables(writer, path, root),
    shifts,
  };
  return {
    code: `${probed}\n${OPEN}${declarations(writer.names, hash, table, facts.declared.has('globalThis'))}${CLOSE}\n`,
  };
}
