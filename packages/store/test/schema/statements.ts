// Finds the statements in the source, so that nobody has to list them.
import * as ts from 'typescript/ast';
import { isKysely, textsOfBuilder } from './builders.ts';
import { locate, membersOf } from './source.ts';
import { Templates } from './templates.ts';

/** These run what they are given, which is checked where it is written or, for a migration, by being applied. */
const GENERIC = /^src\/(?:statement\.ts (?:all|run)|migrate\.ts migrate)$/;

/**
 * A statement has its `texts`, and where it declares its result either a `row` type or the `value` type of its one
 * column. `unreached` has the fragments of SQL that are part of no statement that was found.
 */
export function findStatements(source) {
  const templates = new Templates(source);
  const statements = source.nodes.flatMap((node) => {
    const found = readTemplate(source, templates, node) ?? readCall(source, node);
    return found === undefined ? [] : { where: locate(node), ...found };
  });
  const unreached = source.nodes
    .filter((node) => ts.isTaggedTemplateExpression(node) && !templates.reached.has(node))
    .map((node) => locate(node));
  return { statements, unreached };
}

/** Such as all<Row>(database)`...`. */
function readTemplate(source, templates, node) {
  if (
    !ts.isTaggedTemplateExpression(node) ||
    source.typeOf(node.tag).getAliasSymbol()?.name !== 'Statement'
  ) {
    return undefined;
  }
  const helper = node.tag.expression.text;
  const [declared] = source.checker.getTypeArgumentsForResolvedSignature(
    source.checker.getResolvedSignature(node.tag),
  );
  return { texts: templates.textsOf(node), [/^values?$/.test(helper) ? 'value' : 'row']: declared };
}

/** A builder or a fragment that is executed, or a fixed query on a connection of the driver's own. */
function readCall(source, node) {
  const method = ts.isCallExpression(node) ? (node.expression.name?.text ?? '') : '';
  const receiver = node.expression?.expression;
  const [text] = node.arguments ?? [];
  const row = node.typeArguments && method && source.checker.getTypeFromTypeNode(node.typeArguments[0]);
  if (method === 'query' && /^\s*select\b/.test(text.text ?? '')) {
    return { texts: [text.text], row };
  }
  if (!/^(?:execute|stream)/.test(method) || !membersOf(source.typeOf(receiver)).some(isKysely)) {
    return undefined;
  }
  switch (source.typeOf(receiver).getSymbol().name) {
    case 'TransactionBuilder':
      return undefined;
    case 'RawBuilder':
      if (GENERIC.test(locate(node))) {
        return undefined;
      }
      throw new Error(`${locate(node)}: run SQL with the functions of statement.ts, so that it is checked.`);
    default:
      // The compiler takes a builder's row type from the tables.
      return { texts: textsOfBuilder(source, receiver) };
  }
}
