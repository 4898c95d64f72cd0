/** A released migration never changes: a later one corrects it. */
export interface Migration {
  readonly name: string;
  /** SQL, run in one transaction. */
  readonly statements: string;
}
