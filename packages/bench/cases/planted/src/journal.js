export class Journal {
  #pending = new Uint8Array(1);
  #flushed = 0;

  append() {
    this.#pending[0]++;
  }

  flush() {
    this.#flushed += this.#pending[0];
    this.#pending[0] = 0;
  }

  get length() {
    return this.#flushed + this.#pending[0];
  }
}
