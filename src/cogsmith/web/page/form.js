// The form of a design, made from its kind's JSON Schema.

import { afterPaint, fill, iconButton, make } from "../viewer/dom.js";
import { schemaOf, sentence } from "./api.js";
import { takesOutline } from "./drawn_design.js";
import { fold, members } from "./groups.js";
import { motionControl, motionKeys } from "./motion.js";
import { baseName, findUpload, freePath, pathOf } from "./paths.js";
import { helpOf } from "./schema.js";
import { Slot, withKey, within } from "./slot.js";
import { keepUpload } from "./storage.js";
import { base64Of } from "./transfer.js";

const NO_SCHEMA = { properties: {} };
const leadsTo = (start, key) => key === start || key.startsWith(`${start}.`) || key.startsWith(`${start}[`);

/** A key that has just been entered removes the one that it `replaces`, such as the teeth of a pair that gets a ratio. */
function withoutRival(design, before, { properties }) {
  const entered = Object.keys(design).find((key) => design[key] !== before[key]);
  return withKey(design, within(properties, entered)?.replaces, undefined);
}

export class Form {
  schema = NO_SCHEMA;
  /** Which groups are open, and which shape a key was given, by key. */
  folds = new Map();
  choices = new Map();
  scene = null;
  #places = [];
  #watchers = [];
  #faults = [];
  #shown = {};
  #writing = false;
  #building = false;

  /** `on` has `kind(name)`, for a choice of another kind, `draw()`, which opens the drawing pad, and `failure(error)`. */
  constructor(element, work, kinds, on) {
    Object.assign(this, { element, work, kinds, on });
    const write = (design, gesture) => {
      this.#writing = true;
      work.setDesign(withoutRival(design ?? {}, work.now.design, this.schema), gesture, this.newUploads);
      this.#writing = false;
    };
    this.root = new Slot([], () => work.now.design, write);
  }

  /** Follow the work. The controls are made anew, unless the change came from them. */
  async update() {
    const { design, uploads, faults, opened } = this.work.now;
    const before = this.#shown;
    const shown = (this.#shown = { design, uploads, opened, isBlocked: faults.length > 0 });
    if (this.#writing && design.units === before.design?.units) return this.refresh();
    const isSame = design === before.design && uploads === before.uploads && shown.isBlocked === before.isBlocked;
    if (isSame && !this.element.inert) return;
    // The controls of one kind must not edit another while its schema is on the way.
    this.element.inert ||= design.kind !== before.design?.kind;
    const schema = this.kinds.includes(design.kind) ? await schemaOf(design.kind) : NO_SCHEMA;
    if (this.#shown.design.kind !== design.kind) return;
    this.element.inert = false;
    if (schema !== this.schema || opened !== before.opened) {
      this.folds.clear();
      this.#faults = [];
      this.element.scrollTop = 0;
    }
    this.choices.clear();
    this.schema = schema;
    this.rebuild();
  }

  /** Make the controls anew, and give the focus to the one that had it, or to `focusId`. */
  rebuild(focusId = this.element.contains(document.activeElement) && document.activeElement.id) {
    const { scrollTop } = this.element;
    [this.#places, this.#watchers, this.#building] = [[], [], true];
    const notice = make("p.warning", {}, "The text cannot be read. Mend it in the TOML tab, or undo.");
    fill(this.element, this.#shown.isBlocked ? notice : [this.#kind(), this.#keys(), this.#files()].flat());
    this.#building = false;
    this.showFaults(this.#faults);
    this.refresh();
    this.element.scrollTop = scrollTop;
    if (focusId) document.getElementById(focusId)?.focus();
  }

  /** A control's `slot`, `element`, `input` and `fault`. A group has `unfold()`, and may name the keys it `holds`. */
  register(place) {
    this.#places.push(place);
    if (place.refresh) this.watch(place.refresh);
  }

  /** Run `refresh` after every edit and every result. */
  watch(refresh) {
    this.#watchers.push(refresh);
  }

  refresh() {
    if (!this.#building) for (const refresh of this.#watchers) refresh();
  }

  /** After an edit, the hints and the ratio's curve let the picture go first. */
  showScene(scene, isNew) {
    this.scene = scene;
    if (isNew) this.refresh();
    else afterPaint(() => this.refresh());
  }

  /** What the last result took for an empty key. */
  resolved({ path }) {
    if (this.scene?.kind !== this.work.now.design.kind) return undefined;
    const value = path.length === 1 && within(this.scene.metric_values ?? this.scene.values, path[0]);
    return path.reduce(within, this.scene.design) ?? ([value].flat().every(Number.isFinite) ? value : undefined);
  }

  showFaults(faults) {
    this.#faults = faults;
    const places = faults.map((fault) => this.#reveal(fault));
    for (const place of this.#places) {
      const own = faults.filter((_, index) => places[index] === place);
      const text = (fault) => (fault.key === place.slot.key ? "" : `${fault.key}: `) + sentence(fault);
      place.fault.textContent = own.map(text).join(" ");
      if (!place.unfold) place.input.ariaInvalid = own.length ? "true" : null;
    }
  }

  /** Focus a fault's field, and tell whether it has one. */
  locate(fault) {
    const place = this.#reveal(fault);
    place?.input.focus();
    return Boolean(place);
  }

  async upload(slot, file) {
    try {
      const id = await keepUpload(await base64Of(file));
      const { design, uploads } = this.work.now;
      const old = typeof slot.get() === "string" ? slot.get() : "";
      const isShared = JSON.stringify(design).split(JSON.stringify(old)).length > 2;
      const kept = isShared ? uploads : withKey(uploads, pathOf(old), undefined);
      // The file that the field names already keeps its folder. Any other must not replace a namesake.
      const isNamed = baseName(old) === file.name && !(isShared && findUpload(old, uploads));
      const name = isNamed ? old : kept[file.name] === id ? file.name : freePath(file.name, kept);
      this.newUploads = { ...kept, [pathOf(name)]: id };
      slot.set(name, null);
      this.newUploads = undefined;
      this.rebuild();
    } catch (error) {
      this.on.failure(error);
    }
  }

  /** The innermost control on the way to a fault's key, or the one that names its file, with its groups opened. */
  #reveal({ key }) {
    let found;
    // Opening a group adds its controls to the list.
    for (const place of this.#places) {
      const value = place.slot.get();
      const namesFile = typeof value === "string" && value.includes(".") && key.startsWith(value);
      if (!namesFile && !(place.holds ?? [place.slot.key]).some((start) => leadsTo(start, key))) continue;
      place.unfold?.();
      if (place.unfold) place.element.open = true;
      if (!found || place.slot.path.length >= found.slot.path.length) found = place;
    }
    return found;
  }

  #kind() {
    const { kind } = this.work.now.design;
    const names = this.kinds.includes(kind) ? this.kinds : ["", ...this.kinds];
    const options = names.map((name) => make("option", { selected: name === kind }, name));
    const input = make("select.entry", { id: "field:kind", onchange: () => this.on.kind(input.value) }, options);
    const fault = make("p.fault");
    const element = make("div.field.kind", {}, make("label", { for: input.id }, "kind"), input, fault, make("p.help", {}, helpOf(this.schema)));
    this.register({ slot: this.root.member("kind"), element, input, fault });
    return element;
  }

  /** The main keys, then those that the design sets; the others are folded away. */
  #keys() {
    const sources = motionKeys(this.schema);
    const isOwn = ({ name, isSet }) => name !== "kind" && (name !== "format" || isSet) && !sources.includes(name);
    const all = members(this, this.root, this.schema).filter(isOwn);
    const built = (wanted) => all.filter(wanted).map(({ build }) => build());
    const isRare = ({ isGroup, isMain, isSet }) => !isGroup && !isMain && !isSet;
    const holds = all.filter(isRare).map(({ name }) => name);
    const draw = make("button.button", { type: "button", id: "draw", onclick: this.on.draw }, "Draw or edit the shape");
    return [
      takesOutline(this.work.now.design) && make("div.buttons", {}, draw),
      sources.length > 0 && motionControl(this, sources),
      ...built(({ isGroup, isMain }) => !isGroup && isMain),
      ...built(({ isGroup, isMain, isSet }) => !isGroup && !isMain && isSet),
      ...built(({ isGroup, isMain }) => isGroup && isMain),
      holds.length > 0 && fold(this, this.root, "more keys", () => built(isRare), { holds }),
      ...built(({ isGroup, isMain }) => isGroup && !isMain),
    ];
  }

  #files() {
    const { uploads } = this.work.now;
    const remove = (name) => this.work.change({ uploads: withKey(this.work.now.uploads, name, undefined) });
    const row = (name) => make("div.removable", {}, make("span", {}, name), iconButton("fail", `Remove ${name}`, () => remove(name)));
    const names = Object.keys(uploads);
    return names.length > 0 && fold(this, this.root, "uploaded files", () => names.map(row), { holds: [] });
  }
}
