import { randomUUID } from 'node:crypto';

export interface Payment {
  id: number;
  cents: number;
}

export interface Queue {
  send(payment: Payment): Promise<void>;
  /** Hides the oldest visible payment until it is acknowledged or its lease expires. */
  receive(): Promise<{ receipt: string; payment: Payment } | undefined>;
  /** False where the lease has expired. */
  acknowledge(receipt: string): Promise<boolean>;
  expireLeases(): Promise<void>;
}

/** A queue that delivers each payment at least once. */
export class LeasingQueue implements Queue {
  private readonly payments = new Map<number, Payment>();
  private readonly leases = new Map<string, number>();
  private sent = 0;

  async send(payment: Payment): Promise<void> {
    this.payments.set(this.sent++, payment);
  }

  async receive(): Promise<{ receipt: string; payment: Payment } | undefined> {
    const leased = new Set(this.leases.values());
    for (const [position, payment] of this.payments) {
      if (leased.has(position)) continue;
      const receipt = randomUUID();
      this.leases.set(receipt, position);
      return { receipt, payment };
    }
    return undefined;
  }

  async acknowledge(receipt: string): Promise<boolean> {
    const position = this.leases.get(receipt);
    this.leases.delete(receipt);
    return position !== undefined && this.payments.delete(position);
  }

  async expireLeases(): Promise<void> {
    this.leases.clear();
  }
}
