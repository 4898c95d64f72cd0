export interface Cell {
  read(): Promise<number>;
  compareAndSet(expected: number, value: number): Promise<boolean>;
}

/** A counter that is kept in a database. */
export class Counter {
  protected readonly cell: Cell;

  constructor(cell: Cell) {
    this.cell = cell;
  }

  async increment(): Promise<number> {
    for (;;) {
      const value = await this.cell.read();
      if (await this.cell.compareAndSet(value, value + 1)) return value + 1;
    }
  }

  get(): Promise<number> {
    return this.cell.read();
  }
}
