import { inAscii } from '@longcheck/protocol/escapes';

/** An ES module in two parts. V8 can keep the compiled code of a function, and Node lets nobody give it a module's. */
export interface SplitModule {
  /** A module of one line, with the original's imports and exports. It has `runner` run the function. */
  readonly shell: string;
  /** A function expression in ASCII. Its lines are the original's. */
  readonly body: string;
}

const IMPORTS = /^(?:import \{[\w$, ]+\} from "[\w./-]+";\n)*/;
const EXPORTS = /^export \{([\w$, ]+)\};\s*$(?![^])/m;
const MODULE_SYNTAX = /^(?:import|export)\b|\bimport[(.]/m;

/** Of `a, b as c`: `[a, a]` and `[b, c]`. */
function namePairs(list: string): [string, string][] {
  return list.split(',').map((item) => {
    const [first = '', second = first] = item.trim().split(' as ');
    return [first, second];
  });
}

/**
 * Splits a bundle that has named imports at its top and one list of exports at its end, none of which changes
 * later. Undefined for any other. `change` gets the rest as CommonJS would have it, with `exports` in scope.
 */
export function splitModule(
  code: string,
  runner: string,
  change: (script: string) => string,
): SplitModule | undefined {
  const [imports = ''] = IMPORTS.exec(code) ?? [];
  const ending = EXPORTS.exec(code);
  const script = code.slice(imports.length, ending?.index);
  if (ending === null || MODULE_SYNTAX.test(script)) {
    return undefined;
  }
  const imported = [...imports.matchAll(/\{(.+)\}/g)].flatMap(([, list = '']) => namePairs(list));
  const parameters = imported.map(([, local]) => `, ${local}`).join('');
  const exported = namePairs(ending[1] ?? '');
  const fields = exported.map(([local, name]) => `${name}: ${local}`).join();
  const variables = exported.map(([, name], index) => `${name}: $${index}`).join();
  const aliases = exported.map(([, name], index) => `$${index} as ${name}`).join();
  const opening = `(function (exports${parameters}) { 'use strict';${imports.replaceAll(/.+/g, '')}`;
  return {
    shell: `${imports.replaceAll('\n', '')} const {${variables}} = ${runner}({}${parameters}); export {${aliases}};`,
    body: inAscii(`${opening}${change(script)}return Object.assign(exports, {${fields}}); })`),
  };
}
