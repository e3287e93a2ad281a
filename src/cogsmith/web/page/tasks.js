// The first screen: six tasks, and for the chosen one a few questions and one button that gives its files.

import { fill, make } from "../viewer/dom.js";
import { ask, call } from "./api.js";
import { answerWithFile, questionControl } from "./questions.js";
import { withKey } from "./slot.js";
import { uploadContents } from "./storage.js";
import { TASKS } from "./task_list.js";
import { download } from "./transfer.js";

const FIGURE = /\.(png|jpe?g|tiff?|bmp|webp|svg|dxf)$/i;
const DESIGN = /\.(toml|json|zip|rexs\w?)(\.txt)?$/i;
/** The gearbox that a sizing ranks first. */
const BEST = "best-1.toml";
/** How often, in milliseconds, a download looks whether the design has been solved. */
const POLL = 50;

const button = (selector, text, onclick, more) =>
  make(`button.${selector}`, { type: "button", onclick, ...more }, text);

/** It lies over the `covered` elements while it is open. */
export class Tasks {
  #task = null;
  #start = null;
  /** The example's keys, and the `opened` of the document that the questions are about. */
  #sample = {};
  #opened = null;
  #controls = [];
  #beginning = null;
  #isOwn = true;
  #stop = new AbortController();

  /** `on` has `examples()`, `open()`, `draw()`, `offerFiles()` and `failure(error)`. */
  constructor(element, covered, work, results, on) {
    Object.assign(this, { element, covered, work, results, on });
    work.addEventListener("change", () => this.#follow());
  }

  get isOpen() {
    return !this.element.hidden;
  }

  /** Show the list of tasks. */
  show() {
    this.#leave();
    this.#opened = this.work.now.opened;
    const card = (task) =>
      button(
        "tile",
        [
          make("img", { src: `/thumbnails/${task.picture}.webp`, alt: "" }),
          make("strong", {}, task.title),
          make("span", {}, task.about),
        ],
        () => this.#begin(task, task.starts[0]).catch(this.on.failure),
      );
    const others = [
      button("link", "Search the examples", this.on.examples),
      button("link", "Edit all keys", () => this.close()),
    ];
    this.#draw(
      make("h2", { tabindex: -1 }, "What do you want to make?"),
      make("div.cards", {}, TASKS.map(card)),
      make("footer", {}, others),
    );
  }

  close() {
    this.#leave();
    this.#setOpen(false);
  }

  /** Take dropped files if they answer a question, and tell whether they did. On the list, a figure starts its task. */
  async takes(files) {
    const [file] = files;
    if (!this.isOpen || files.length > 1 || DESIGN.test(file.name)) return false;
    const asked = () => this.#isOwn && this.#start?.questions.find((question) => question.file);
    if (!asked()) {
      if (!FIGURE.test(file.name)) return false;
      const task = TASKS.find(({ takesFigures }) => takesFigures);
      await this.#begin(task, task.starts[0]);
    }
    if (asked()) await this.#answer(asked(), file);
    return true;
  }

  /** Focus the question that a fault is about, and tell whether there is one. */
  locate({ key }) {
    const control = this.#controls.find((each) => each.keys.includes(key.replace(/\[\d+\]$/, "")));
    control?.input.focus();
    return Boolean(control);
  }

  #leave() {
    this.#stop.abort();
    this.#stop = new AbortController();
    [this.#task, this.#start, this.#controls, this.#beginning] = [null, null, [], null];
  }

  #setOpen(isOpen) {
    this.element.hidden = !isOpen;
    for (const element of this.covered) element.inert = isOpen;
  }

  #draw(...content) {
    const hadFocus = this.element.contains(document.activeElement);
    fill(this.element, content);
    this.#setOpen(true);
    this.element.classList.toggle("listing", !this.#task);
    this.element.scrollTop = 0;
    if (hadFocus) this.element.querySelector("h2").focus({ preventScroll: true });
  }

  async #begin(task, start) {
    this.#leave();
    const beginning = Symbol();
    this.#beginning = beginning;
    // The questions on the screen are those of the design that is being replaced.
    this.element.inert = true;
    try {
      const example = await ask(`examples/${start.example}`);
      if (start.omits) {
        const design = withKey(example.design, start.omits, undefined);
        Object.assign(example, await ask("write", { design, text: example.text }));
      }
      if (this.#beginning !== beginning) return;
      await this.work.open(example);
      if (this.#beginning !== beginning) return;
      [this.#task, this.#start, this.#sample, this.#opened] = [
        task,
        start,
        example.design,
        this.work.now.opened,
      ];
    } finally {
      this.element.inert = false;
      if (this.#beginning === beginning) this.#beginning = null;
    }
    this.#drawTask(true);
    this.element.querySelector("h2").focus({ preventScroll: true });
  }

  #follow() {
    if (!this.isOpen || this.#beginning) return;
    const { opened, design } = this.work.now;
    const isOwn = opened === this.#opened;
    if (!isOwn && !this.#task?.follows?.(design)) this.close();
    else if (this.#task && (!isOwn || !this.#isOwn)) this.#drawTask(isOwn);
    else for (const control of this.#controls) control.refresh();
  }

  /** Questions are asked only about the task's own design, and not about one that was opened from it. */
  #drawTask(isOwn) {
    const [task, start] = [this.#task, this.#start];
    this.#isOwn = isOwn;
    const onFile = (question, file) => this.#answer(question, file).catch(this.on.failure);
    this.#controls = isOwn
      ? start.questions.map((question) => questionControl(this.work, question, onFile))
      : [];
    for (const control of this.#controls) control.refresh();
    const segment = (each) =>
      button("start", each.label, () => this.#begin(task, each).catch(this.on.failure), {
        "aria-pressed": String(isOwn && each === start),
      });
    const message = make("p.message", { role: "status" });
    const get = button("button.primary", "Download the files", () => this.#download(start, get, message));
    this.#draw(
      button("link.back", "‹ All tasks", () => this.show()),
      make("h2", { tabindex: -1 }, task.title),
      task.starts.length > 1 &&
        make(
          "div.starts",
          {},
          task.starts.map(segment),
          task.opens && button("start", task.opens, this.on.open),
        ),
      make(
        "div.questions",
        {},
        this.#controls.map(({ element }) => element),
      ),
      isOwn && task.takesFigures && button("button.draw", "Draw or reshape it here", this.on.draw),
      !isOwn && make("p", {}, `You have opened “${this.work.now.name}”.`),
      make(
        "div.finish",
        {},
        get,
        button("link", "Edit all keys", () => this.close()),
      ),
      make("p.help", {}, `The zip holds ${start.gives}.`),
      message,
    );
  }

  #answer(question, file) {
    const name = file.name.replace(/\.\w+$/, "") || this.work.now.name;
    return answerWithFile(this.work, question, file, this.#sample, name);
  }

  async #download({ formats }, pressed, message) {
    const { signal } = this.#stop;
    const { work, results } = this;
    const say = (text) => fill(message, text, make("progress", { "aria-label": text }));
    pressed.disabled = true;
    try {
      say("Waiting for the result");
      do await new Promise((resolve) => setTimeout(resolve, POLL));
      while (
        !signal.aborted &&
        (results.element.ariaBusy === "true" || (work.now.behind && !results.isStale))
      );
      if (signal.aborted) return;
      if (results.isStale)
        return fill(
          message,
          make("span.fault", {}, "This design has no result yet. The message under the picture says why."),
        );
      fill(message);
      // That dialog warns of the failed check before it gives any file.
      if (results.scene.status === "fail") return await this.on.offerFiles();
      say("Making the files");
      await work.catchUp();
      const { name, text, design, uploads } = work.now;
      const request = { design: text, uploads: await uploadContents(uploads) };
      if (design.kind === "sizing")
        request.design = await (
          await call("file", { ...request, format: "json", name: BEST }, signal)
        ).text();
      download(`${name}.zip`, await (await call("zip", { ...request, formats }, signal)).blob());
      fill(message);
    } catch (error) {
      fill(message, make("span.fault", {}, error.message));
    } finally {
      pressed.disabled = false;
    }
  }
}
