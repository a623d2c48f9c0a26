const FIRST_SLOTS = 256;
/** A map has no arrays of its own until it is added to. A run of small files has a great many that stay empty. */
const NO_SLOTS = new Int32Array(2);
const NO_KEYS = new Float64Array(0);
const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function hashOf(key: number): number {
  // Adding zero makes -0 and 0 one key.
  double[0] = key + 0;
  const mixed = Math.imul(halves[0] ^ (halves[0] >>> 15), 0x85ebca6b) ^ halves[1];
  return Math.imul(mixed ^ (mixed >>> 13), 0x9e3779b1);
}

/** A map from numbers to small whole numbers. A `Map` takes several times as long, since it boxes each fraction. */
export class NumberMap {
  size = 0;
  /** For each slot, the index of its entry plus one, or 0. At least half are free. */
  #slots = NO_SLOTS;
  #shift = Math.clz32(NO_SLOTS.length) + 1;
  #keys = NO_KEYS;
  #values = NO_SLOTS;

  get(key: number): number | undefined {
    const entry = this.#slots[this.#slotOf(key)];
    return entry === 0 ? undefined : this.#values[entry - 1];
  }

  /** For a key that it does not have. */
  add(key: number, value: number): void {
    if (this.size === this.#keys.length) this.#grow();
    this.#keys[this.size] = key;
    this.#values[this.size] = value;
    this.#slots[this.#slotOf(key)] = ++this.size;
  }

  /** In the order in which they were added. */
  forEach(visit: (key: number, value: number) => void): void {
    for (let i = 0; i < this.size; i++) visit(this.#keys[i], this.#values[i]);
  }

  #slotOf(key: number): number {
    const slots = this.#slots;
    const keys = this.#keys;
    let slot = hashOf(key) >>> this.#shift;
    while (slots[slot] !== 0 && keys[slots[slot] - 1] !== key) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  #grow(): void {
    const [keys, values] = [this.#keys, this.#values];
    const slots = Math.max(FIRST_SLOTS, this.#slots.length * 2);
    // One allocation for all three.
    const buffer = new ArrayBuffer(slots * 10);
    this.#keys = new Float64Array(buffer, 0, slots / 2);
    this.#slots = new Int32Array(buffer, slots * 4, slots);
    this.#values = new Int32Array(buffer, slots * 8, slots / 2);
    this.#shift = Math.clz32(slots) + 1;
    this.#keys.set(keys);
    this.#values.set(values);
    for (let i = 0; i < this.size; i++) this.#slots[this.#slotOf(keys[i])] = i + 1;
  }
}
