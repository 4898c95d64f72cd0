// Each class changes one decision of a correct system, in a way that looks like an improvement.
import { Counter } from './counter.ts';
import { PaymentService } from './payments.ts';
import type { Payment } from './queue.ts';
import { compare, Replica } from './register.ts';
import type { Version } from './register.ts';
import { Store } from './store.ts';
import type { Entry } from './store.ts';

/** Drops tombstones in every merge. With three segments, a deleted key comes back. */
export class TidyStore extends Store {
  protected override prune(entries: Entry[]): Entry[] {
    return super.prune(entries, true);
  }
}

/** Lets a read share one that is in flight, which may be from before an increment that has finished. */
export class ThriftyCounter extends Counter {
  private reading: Promise<number> | undefined;

  override get(): Promise<number> {
    this.reading ??= this.cell.read().finally(() => (this.reading = undefined));
    return this.reading;
  }
}

/** Remembers a payment before the ledger has it. If the ledger fails, the second delivery is ignored. */
export class EagerPaymentService extends PaymentService {
  protected override async book({ id, cents }: Payment): Promise<void> {
    this.booked.add(id);
    await this.ledger.book(id, cents);
  }
}

/** Goes on with the old log after a crash. A torn line there swallows the next write. */
export class QuickStartStore extends Store {
  protected override async finishRecovery(): Promise<void> {}
}

/** Skips the write-back of a version that it holds itself, although no other node may have it. */
export class ConfidentReplica extends Replica {
  protected override isSettled(version: Version): boolean {
    return compare(this.version, version) === 0;
  }
}
