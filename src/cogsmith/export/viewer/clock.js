// The pose that the stage and the charts share, and its playback.

import { clamp, flat } from "./arrays.js";
import { prefersStillness } from "./dom.js";

/** Sends "change" whenever the pose, the motion or the playback changes. */
export class Clock extends EventTarget {
  motion = null;
  poses = [0];
  pose = 0;
  speed = 1;
  playing = !prefersStillness();
  #direction = 1;
  #frame = 0;
  #then = null;
  #isHeld = false;

  get first() {
    return this.poses[0];
  }

  get span() {
    return this.poses.at(-1) - this.first;
  }

  /** Take another motion, or null, and keep the pose where it fits. */
  update(motion) {
    const wasStill = !this.motion;
    this.motion = motion;
    this.poses = motion ? flat(motion.poses) : [0];
    this.seek(wasStill ? clamp(0, this.first, this.first + this.span) : this.pose);
    this.play(this.playing);
  }

  seek(pose) {
    let offset = pose - this.first;
    if (this.motion?.cyclic && this.span && (offset < 0 || offset > this.span)) {
      offset -= Math.floor(offset / this.span) * this.span;
    }
    this.pose = this.first + clamp(offset, 0, this.span);
    this.dispatchEvent(new Event("change"));
  }

  play(playing = true) {
    this.playing = playing;
    this.#restart();
    this.dispatchEvent(new Event("change"));
  }

  /** Keep the pose for a moment, without counting as paused. */
  hold(isHeld) {
    this.#isHeld = isHeld;
    this.#restart();
  }

  /** Where a pose stands among the motion's poses; see `rowAt`. */
  moment(pose = this.pose) {
    const { poses } = this;
    if (!this.span) return { index: 0, share: 0, count: poses.length };
    let [low, high] = [0, poses.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (poses[middle] <= pose) low = middle;
      else high = middle;
    }
    const index = low + clamp((pose - poses[low]) / (poses[high] - poses[low]) || 0, 0, 1);
    return { index, share: clamp((pose - this.first) / this.span, 0, 1), count: poses.length };
  }

  #restart() {
    cancelAnimationFrame(this.#frame);
    this.#then = null;
    if (this.playing && this.span && !this.#isHeld) this.#frame = requestAnimationFrame(this.#tick);
  }

  #tick = (now) => {
    const seconds = Math.min((now - (this.#then ?? now)) / 1000, 0.1);
    this.#then = now;
    this.#frame = requestAnimationFrame(this.#tick);
    // An input that takes many turns to a cycle drives something slow.
    const perSecond = this.motion.unit === "deg" ? Math.min(this.span / 6, this.span > 720 ? 72 : 24) : this.span / 8;
    if (this.motion.cyclic || this.pose <= this.first) this.#direction = 1;
    else if (this.pose >= this.first + this.span) this.#direction = -1;
    this.seek(this.pose + this.#direction * this.speed * perSecond * seconds);
  };
}
