import type { SwitchStatement } from 'acorn';
import { mayBeOperand } from './comparisons.ts';
import { visitExpression } from './expressions.ts';
import { observe } from './operands.ts';
import { visitStatements } from './statements.ts';
import { literalValue } from './syntax.ts';
import type { Writer } from './writer.ts';

export function visitSwitch(writer: Writer, node: SwitchStatement): void {
  const [firstCase] = node.cases;
  if (firstCase === undefined) return visitExpression(writer, node.discriminant);
  visitLabels(writer, node);
  if (node.cases.every(({ test }) => test)) {
    writer.insertions.add(firstCase.start, `default:${writer.arm(node)};break;`);
  }
  for (const clause of node.cases) {
    writer.insertions.add(
      clause.consequent[0]?.start ?? clause.end,
      `${writer.arm(clause, { test: clause.test })};`,
    );
    visitStatements(writer, clause.consequent);
  }
}

/** Literal labels are one look-up, and stay bare for the compiler's jump table. Any other is an equality. */
function visitLabels(writer: Writer, { discriminant, cases }: SwitchStatement): void {
  const labels = cases.flatMap(({ test }) => (test ? [test] : []));
  if (!writer.watches || !mayBeOperand(discriminant)) {
    for (const node of [discriminant, ...labels]) visitExpression(writer, node);
    return;
  }
  const isMember = (value: unknown): value is number | string =>
    typeof value === 'string' || Number.isFinite(value);
  const members = labels.map(literalValue).filter(isMember);
  writer.hold((value) => {
    const probe =
      members.length > 0 ? writer.probe({ kind: 'switch', members, measured: true }, 'switch', [value]) : '0';
    writer.wrap(
      discriminant,
      `(${value}=(`,
      () => visitExpression(writer, discriminant),
      `),${probe},${value})`,
    );
    for (const label of labels) {
      if (isMember(literalValue(label)) || !mayBeOperand(label)) visitExpression(writer, label);
      else
        observe(writer, label, (other) =>
          writer.probe({ kind: 'operator', measured: true }, 'equal', [value, other]),
        );
    }
  });
}
