// A task's questions: plain controls for a few keys of the design.

import { make } from "../viewer/dom.js";
import { entryText, readEntry } from "./entry.js";
import { Slot, withKey } from "./slot.js";
import { base64Of, chooseFiles } from "./transfer.js";
import { uploadIds } from "./work.js";

const VALUES = { lists: true, depth: 0 };

function slotOf(work, { key, replaces }) {
  const root = new Slot(
    [],
    () => work.now.design,
    (design, gesture) => work.setDesign(withKey(design, replaces, undefined), gesture),
  );
  return key.split(".").reduce((slot, name) => slot.member(name), root);
}

/** Put a file in the place of the one that the question's key names. */
export async function answerWithFile(work, { key, drops = [] }, file, sample, name) {
  const uploads = await uploadIds({ [file.name]: await base64Of(file) });
  const { design } = work.now;
  // What the user has typed stays.
  const kept = Object.entries(design).filter(
    ([each, value]) => !drops.includes(each) || value !== sample[each],
  );
  const others = withKey(work.now.uploads, design[key], undefined);
  // The example's comments are about its own file, so the text is written anew.
  const keys = { ...Object.fromEntries(kept), [key]: file.name };
  work.change({ name, text: "", design: keys, uploads: { ...others, ...uploads }, behind: "text" });
}

/** The `element` of a question, its `input`, and `refresh()`, which makes it follow the design. */
export function questionControl(work, question, onFile) {
  const slot = slotOf(work, question);
  const {
    input,
    shown = input,
    refresh,
  } = (question.file ? fileButton : question.choices ? choice : line)(slot, question, onFile);
  input.id = `question:${question.key}`;
  const help = make("p.help", { id: `about:${question.key}` }, question.help);
  input.setAttribute("aria-describedby", help.id);
  const label = make("label", { for: input.id }, question.label);
  const element = make(
    question.wide || question.file ? "div.field.wide" : "div.field",
    {},
    label,
    shown,
    help,
  );
  return { keys: [question.key, question.spares], element, input, refresh };
}

function fileButton(slot, question, onFile) {
  const name = make("strong");
  const onclick = () => chooseFiles(([file]) => onFile(question, file));
  const input = make("button.drop", { type: "button", onclick }, name, "Choose a file, or drop it here");
  return { input, refresh: () => (name.textContent = typeof slot.get() === "string" ? slot.get() : "") };
}

function choice(slot, { choices }) {
  const options = choices.map((name) => make("option", {}, name));
  const input = make("select.entry", { onchange: () => slot.set(input.value, null) }, options);
  return { input, refresh: () => (input.value = slot.get() ?? "") };
}

function line(slot, { unit, spelled }) {
  const ending = ` ${unit}`;
  const each = (change) => (value) => (Array.isArray(value) ? value.map(change) : change(value));
  const withUnit = each((value) => (spelled && typeof value === "number" ? value + ending : value));
  const bare = each((value) =>
    spelled && typeof value === "string" && value.endsWith(ending)
      ? readEntry(value.slice(0, -ending.length), VALUES)
      : value,
  );
  const oninput = () => slot.set(withUnit(readEntry(input.value, VALUES)));
  const input = make("input", { spellcheck: "false", autocomplete: "off", autocapitalize: "off", oninput });
  const shown = make("span.entry", {}, input, unit && make("span.unit", {}, unit));
  const refresh = () => {
    const value = bare(slot.get());
    if (input !== document.activeElement) input.value = entryText(value, VALUES);
    shown.classList.toggle("own-unit", typeof value === "string");
  };
  return { input, shown, refresh };
}
