const TOMBSTONE = 0xdeadbeef | 0;

export class HashIndex {
  #entries = [];

  constructor(hash) {
    this.hash = hash;
  }

  add(key) {
    this.#entries.push({ code: this.hash(key), key });
  }

  keys() {
    return this.#entries.filter(({ code }) => code !== TOMBSTONE).map(({ key }) => key);
  }
}
