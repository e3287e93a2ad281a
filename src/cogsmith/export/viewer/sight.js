// Putting off the work on what is out of sight, so that what is in sight is painted sooner.

import { afterPaint } from "./dom.js";

export class Sight {
  #unseen = new Set();
  #waiting = new Map();

  constructor(elements) {
    this.observer = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) {
        // A hidden element may come into sight by being shown.
        if (isIntersecting || target.hidden) this.#unseen.delete(target);
        else this.#unseen.add(target);
      }
    });
    for (const element of elements) this.observer.observe(element);
  }

  /** Run `show()` at once if it `isUrgent` or its element is in sight, and otherwise after the next frame. */
  update(element, show, isUrgent) {
    this.#waiting.delete(element);
    if (isUrgent || !this.#unseen.has(element)) return show();
    this.#waiting.set(element, show);
    afterPaint(() => this.#catchUp());
  }

  destroy() {
    this.#waiting.clear();
    this.observer.disconnect();
  }

  #catchUp() {
    const waiting = [...this.#waiting.values()];
    this.#waiting.clear();
    for (const show of waiting) show();
  }
}
