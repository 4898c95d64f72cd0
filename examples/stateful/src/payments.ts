import type { Payment, Queue } from './queue.ts';

export interface Ledger {
  /** Does nothing where this payment is already booked. */
  book(id: number, cents: number): Promise<void>;
}

/** Takes payments off a queue and books each of them once. */
export class PaymentService {
  protected readonly ledger: Ledger;
  /** Spares the ledger the payments that the queue delivers again. */
  protected readonly booked = new Set<number>();
  private readonly queue: Queue;

  constructor(queue: Queue, ledger: Ledger) {
    this.queue = queue;
    this.ledger = ledger;
  }

  /** Works until the queue is empty. Returns false if it met an error, and should be run again later. */
  async drain(): Promise<boolean> {
    try {
      for (let delivery = await this.queue.receive(); delivery; delivery = await this.queue.receive()) {
        if (!this.booked.has(delivery.payment.id)) await this.book(delivery.payment);
        await this.queue.acknowledge(delivery.receipt);
      }
      return true;
    } catch {
      return false;
    }
  }

  protected async book({ id, cents }: Payment): Promise<void> {
    await this.ledger.book(id, cents);
    this.booked.add(id);
  }
}
