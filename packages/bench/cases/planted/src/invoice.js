export class Invoice {
  #fields;

  constructor(fields) {
    this.#fields = fields;
  }

  get gross() {
    return this.#fields.net * 2 + this.#fields.shipping;
  }

  get voucher() {
    return this.#fields.code.trim();
  }
}

export function approver(invoice) {
  if (!invoice.voucher.startsWith('vip-') || invoice.gross < 820_000) return 'clerk';
  if (invoice.gross > 820_000) return 'director';
}
