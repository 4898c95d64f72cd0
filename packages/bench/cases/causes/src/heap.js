export class Heap {
  #items = [];
  add(item) {
    const items = this.#items;
    let at = items.push(item) - 1;
    while (at > 0 && items[at >> 1] > items[at]) {
      [items[at >> 1], items[at]] = [items[at], items[at >> 1]];
      at >>= 1;
    }
  }
  take() {
    const items = this.#items;
    const [least] = items;
    const last = items.pop();
    if (items.length > 0) items[0] = last;
    for (let at = 0, child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (items[child + 1] < items[child]) child++;
      if (items[at] <= items[child]) break;
      [items[at], items[child]] = [items[child], items[at]];
    }
    return least;
  }
}
