// Finds property names that the code would read from a generated object. A probe on every read would be
// far too slow, so there is one where a variable gets its value, and it knows the paths read from it.
import type { AnyNode } from 'acorn';
import type { ProbeBinding, KeyPath } from '../probes/table.ts';
import type { InstrumentationScope } from './scope.ts';
import { boundNames, hasOptionalLink, memberName, unwrap } from './syntax.ts';
import type { Writer } from './writer.ts';

const MAX_PATHS_OF_A_VARIABLE = 64;

function addRead(scope: InstrumentationScope, root: string, path: KeyPath): void {
  const paths = scope.reads.get(root) ?? new Map<string, KeyPath>();
  if (paths.size < MAX_PATHS_OF_A_VARIABLE) scope.reads.set(root, paths.set(JSON.stringify(path), path));
}

/** Notes a chain of members such as `order.items[index].price`. */
export function noteRead(writer: Writer, member: AnyNode): void {
  const path: (string | null)[] = [];
  let node = unwrap(member);
  for (; node.type === 'MemberExpression'; node = unwrap(node.object)) {
    if (node.property.type === 'PrivateIdentifier') return;
    path.unshift(memberName(node) ?? null);
  }
  while (path.at(-1) === null || path.at(-1) === 'length') path.pop();
  const isResult = node.type === 'CallExpression' || node.type === 'AwaitExpression';
  if (isResult && path.length > 0 && writer.watches && !hasOptionalLink(node))
    writer.readResults.set(node, path);
  if (node.type === 'Identifier' && path.length > 0) addRead(writer.scope, node.name, path);
  // `this` is seldom an input, but its fields may be.
  if (node.type === 'ThisExpression' && path.length > 1) addRead(writer.scope, 'this', path);
}

/** Holds a place at `offset`, between two statements, for a probe on these patterns' variables. */
export function noteBindings(
  writer: Writer,
  offset: number,
  patterns: readonly AnyNode[],
  withThis = false,
): void {
  if (!writer.watches) return;
  const names = patterns.flatMap((pattern) => boundNames(pattern));
  if (withThis) names.push({ name: 'this', key: undefined });
  writer.scope.bindings.push({ slot: writer.insertions.add(offset, ''), names });
}

export function bindingsProbe(
  writer: Writer,
  bindings: readonly ProbeBinding[],
  values: readonly string[],
): string {
  return writer.probe({ kind: 'bindings', bindings, measured: false }, 'bound', values);
}

/** Writes a function's probes, and leaves the reads of outer variables to the function around it. */
export function finishBindings(writer: Writer, scope: InstrumentationScope): void {
  for (const { slot, names } of scope.bindings) {
    const watched = names.filter(({ name, key }) => key !== undefined || scope.reads.has(name));
    if (watched.length === 0) continue;
    const bindings = watched.map(({ name, key }) => ({
      key,
      reads: [...(scope.reads.get(name)?.values() ?? [])],
    }));
    const values = watched.map(({ name }) => name);
    slot.text = `;${bindingsProbe(writer, bindings, values)};`;
  }
  const own = new Set(scope.bindings.flatMap(({ names }) => names.map(({ name }) => name)));
  for (const [root, paths] of scope.reads) {
    if (own.has(root) || scope.parent === undefined) continue;
    for (const path of paths.values()) addRead(scope.parent, root, path);
  }
}
