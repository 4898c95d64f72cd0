export class Queue {
  #items = [];
  push(item) {
    if (this.#items.length === 4) this.#items.pop();
    this.#items.push(item);
  }
  shift() {
    return this.#items.shift();
  }
  rotate() {
    if (this.#items.length === 2) return void this.#items.shift();
    if (this.#items.length > 0) this.#items.push(this.#items.shift());
  }
  get size() {
    return this.#items.length;
  }
}
