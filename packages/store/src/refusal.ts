/** An operation that cannot be done as asked. The message gives the caller the cause and the next step. */
export class Refusal extends Error {
  readonly kind: 'invalid' | 'not-found' | 'conflict' | 'limit';

  constructor(kind: Refusal['kind'], message: string) {
    super(message);
    this.kind = kind;
  }
}

/** Says the same whether the thing belongs to another project or does not exist. */
export function found<Row>(row: Row | undefined, what: string): Row {
  if (row === undefined) {
    throw new Refusal('not-found', `This project has no such ${what}. Check the id.`);
  }
  return row;
}
