// Works out the SQL that a tagged template can send, by following its fragments through the source.
import * as ts from 'typescript/ast';
import { locate, membersOf, returnsOf } from './source.ts';

const PARAMETER = '\0';

export class Templates {
  /** Every template that has been part of a statement. */
  reached = new Set();

  constructor(source) {
    this.source = source;
  }

  /** One text for each way to fill it in. Each choice appears at least once, though not in every combination. */
  textsOf(template) {
    return [...new Set(this.#expand(template, new Map()))].map((text) => {
      let count = 0;
      return text.replaceAll(PARAMETER, () => `$${++count}`);
    });
  }

  #expand(node, scope) {
    if (ts.isTaggedTemplateExpression(node)) {
      this.reached.add(node);
      const { head = node.template, templateSpans = [] } = node.template;
      const parts = [...templateSpans].map(({ expression, literal }) =>
        this.#fill(expression, scope).map((text) => text + literal.text),
      );
      const length = Math.max(1, ...parts.map((choices) => choices.length));
      return Array.from(
        { length },
        (_, at) => head.text + parts.map((choices) => choices[at % choices.length]).join(''),
      );
    }
    const [argument] = node.arguments ?? [];
    switch (ts.isCallExpression(node) && node.expression.getText()) {
      case 'sql.table':
        return membersOf(this.source.typeOf(argument)).map(({ value }) => value);
      case 'sql.join':
        return this.#follow(argument, scope).flatMap((item) => this.#expand(item.node, item.scope));
      default:
        return this.#isFragment(node) ? cannotFollow(node) : [PARAMETER];
    }
  }

  #isFragment(node) {
    return membersOf(this.source.typeOf(node)).some((type) => type.getSymbol()?.name === 'RawBuilder');
  }

  #fill(node, scope) {
    const isData = (value) => !this.#isFragment(value);
    return isData(node)
      ? [PARAMETER]
      : this.#follow(node, scope, isData).flatMap((value) => this.#expand(value.node, value.scope));
  }

  /** The expressions that give `node` its value. A scope maps a function's parameters to the arguments of one call. */
  #follow(node, scope, isFinal = (_node) => false) {
    const follow = (next, nextScope = scope) => this.#follow(next, nextScope, isFinal);
    const member = (object, name?) =>
      this.#follow(object, scope).flatMap((literal) =>
        [...(literal.node.properties ?? cannotFollow(literal.node))]
          .filter((property) => name === undefined || property.name.text === name)
          .flatMap((property) => follow(property.initializer ?? property.name, literal.scope)),
      );
    if (isFinal(node)) {
      return [{ node, scope }];
    }
    if (ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node)) {
      return follow(node.expression);
    }
    if (ts.isConditionalExpression(node)) {
      return [...follow(node.whenTrue), ...follow(node.whenFalse)];
    }
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      return member(node.expression, node.name?.text);
    }
    if (ts.isCallExpression(node) && !node.expression.getText().startsWith('sql.')) {
      const callee = node.expression.name?.text === 'map' ? node.arguments[0] : node.expression;
      return this.#follow(callee, scope).flatMap((fn) => {
        const given = [...(fn.node.parameters ?? cannotFollow(node))].map((parameter, at) => [
          parameter,
          { node: node.arguments[at], scope },
        ]);
        return returnsOf(fn.node).flatMap((result) => follow(result, new Map([...fn.scope, ...given])));
      });
    }
    if (!ts.isIdentifier(node)) {
      return [{ node, scope }];
    }
    const declaration = this.source.declarationOf(node);
    if (ts.isParameterDeclaration(declaration)) {
      const at = declaration.parent.parameters.indexOf(declaration);
      const given = scope.has(declaration)
        ? [scope.get(declaration)]
        : this.source
            .callsOf(declaration.parent)
            .map((call) => ({ node: call.arguments[at], scope: new Map() }));
      return given.length === 0 ? cannotFollow(node) : given.flatMap((each) => follow(each.node, each.scope));
    }
    if (ts.isBindingElement(declaration)) {
      return member(declaration.parent.parent.initializer ?? cannotFollow(node), node.text);
    }
    return declaration.initializer ? follow(declaration.initializer) : [{ node: declaration, scope }];
  }
}

function cannotFollow(node): never {
  throw new Error(`${locate(node)}: cannot tell what SQL this is: ${node.getText()}`);
}
