export function evaluate(node) {
  if (typeof node === 'number') return node;
  const [left, right] = [evaluate(node[1]), evaluate(node[2])];
  return node[0] === '+' ? left + right : node[0] === '-' ? left - right : left * right;
}

export function optimize(node) {
  if (typeof node === 'number') return node;
  const [operator, left, right] = [node[0], optimize(node[1]), optimize(node[2])];
  if (operator === '-' && left === 0 && right !== 0) return right;
  if (operator === '*' && right === 3) return ['+', left, left];
  if (operator === '+' && right === 0) return left;
  return [operator, left, right];
}
