// The control for one value: a line of text, a choice, a switch or a file.

import { make } from "../viewer/dom.js";
import { number as rounded, words } from "../viewer/format.js";
import { entryText, grammarOf, readEntry } from "./entry.js";
import { editButton } from "./linked.js";
import { listenForNudges, mountSliders } from "./numbers.js";
import { METRIC, unitScale } from "./scale.js";
import { atoms, choicesOf, helpOf, isTable } from "./schema.js";
import { chooseFiles } from "./transfer.js";

const isNumeric = ({ type }) => type === "number" || type === "integer";

/** What an empty field stands for, rounded for reading. */
function hintText(value) {
  if (Array.isArray(value) && !value.some((item) => typeof item === "object")) return value.map(hintText).join(", ");
  return typeof value === "number" ? rounded(value) : isTable(value) ? "" : entryText(value);
}

/** `label` is the text, or an element to stand in its place. */
export function field(form, slot, node, variants, label = words(slot.path.at(-1))) {
  const id = `field:${slot.key}`;
  const name = typeof label === "string" ? make("label", { for: id, title: slot.key }, label) : label;
  const fault = make("p.fault", { id: `fault:${slot.key}` });
  const help = make("p.help", { id: `help:${slot.key}` }, helpOf(node));
  const parts = { form, slot, node, variants, name };
  const isSwitch = variants.length === 1 && variants[0].type === "boolean";
  const choices = isSwitch ? [true, false] : variants.length && variants.every(choicesOf) && variants.flatMap(choicesOf);
  const { input, shown = input, below, wide, refresh } =
    isSwitch && slot.fallback !== undefined ? checkbox(parts) : choices ? select(parts, choices) : line(parts);
  input.id = id;
  input.setAttribute("aria-describedby", [fault, help].map((text) => text.id).join(" "));
  if (name.tagName !== "LABEL") input.ariaLabel = words(slot.key);
  const element = make(wide ? "div.field.wide" : "div.field", {}, name, shown, below, fault, help);
  form.register({ slot, element, input, fault, refresh });
  return element;
}

function checkbox({ slot }) {
  const onchange = () => slot.set(input.checked === slot.fallback ? undefined : input.checked, null);
  const input = make("input", { type: "checkbox", checked: slot.value === true, onchange });
  return { input };
}

function select({ form, slot }, choices) {
  const values = [undefined, ...new Set([...choices, slot.get()].filter((value) => value != null))];
  const text = (value) => (typeof value === "boolean" ? rounded(value) : entryText(value));
  const options = values.map((value) => make("option", { selected: value === slot.get() }, text(value)));
  const input = make("select.entry", { onchange: () => slot.set(values[input.selectedIndex], null) }, options);
  const refresh = () => {
    const usual = slot.fallback ?? (slot.get() === undefined ? form.resolved(slot) : undefined);
    options[0].textContent = usual == null ? "–" : `${text(usual)} (default)`;
  };
  return { input, refresh };
}

function line({ form, slot, node, variants, name }) {
  const grammar = grammarOf(variants, form.schema);
  const all = atoms(variants, form.schema);
  const numeric = all.find(({ type }) => type === "number") ?? all.find(isNumeric);
  const [isFormula, isFile] = ["formula", "file"].map((format) => all.some((atom) => atom.format === format));
  const units = new Set(all.filter(isNumeric).map(({ unit }) => unit));
  const isInch = form.work.now.design.units === "inch" && units.size === 1 && numeric.inch && !isFormula;
  const scale = isInch ? unitScale(numeric.inch) : METRIC;
  const text = entryText(scale.shown(slot.get()), grammar);
  const wide = isFormula || isFile || grammar.depth > 1 || (text || hintText(slot.fallback)).length > 14;
  const choices = all.flatMap((atom) => choicesOf(atom) ?? []);
  const list = choices.length > 0 && make("datalist", { id: `choices:${slot.key}` }, choices.map((value) => make("option", { value })));
  const input = make(wide && !list && !isFile ? "textarea" : "input", {
    class: isFormula && "formula",
    list: list && list.id,
    rows: wide && 1,
    spellcheck: "false",
    autocomplete: "off",
    autocapitalize: "off",
    onkeydown: (event) => event.key === "Enter" && event.preventDefault(),
    oninput: () => {
      slot.set(scale.stored(readEntry(input.value, grammar)));
      moveSliders?.();
    },
  });
  input.value = text;
  const unit = scale.unit ?? node.unit ?? (units.size === 1 ? numeric.unit : "");
  const shown = make("span.entry", {}, input, unit && make("span.unit", {}, unit === "deg" ? "°" : unit), list);

  let [below, moveSliders] = [isFile && fileButtons(form, slot), null];
  if (numeric && !isFile) {
    const get = () => {
      const taken = form.resolved(slot);
      // Where one number will do, a slider gives only the first, and the others go on following from it.
      return slot.value ?? (Array.isArray(taken) && !grammar.depth ? taken[0] : taken);
    };
    const set = (value) => {
      input.value = entryText(scale.shown(value), grammar);
      slot.set(value);
      moveSliders?.();
    };
    const number = { schema: numeric, slider: node.slider, scale, get, set };
    if (!grammar.depth && name.tagName === "LABEL") listenForNudges(name, input, number);
    if (node.slider && grammar.depth < 2) moveSliders = mountSliders((below = make("div.sliders")), words(slot.key), number);
  }
  const refresh = () => {
    // Another control may have changed this key.
    if (input !== document.activeElement) input.value = entryText(scale.shown(slot.get()), grammar);
    shown.classList.toggle("own-unit", typeof scale.shown(slot.get()) === "string");
    input.placeholder = hintText(scale.shown(slot.fallback ?? (slot.get() === undefined ? form.resolved(slot) : undefined)));
    moveSliders?.();
  };
  return { input, shown, below, wide, refresh };
}

function fileButtons(form, slot) {
  const button = (text, onclick) => make("button.button", { type: "button", id: `${text}:${slot.key}`, onclick }, text);
  const area = make("textarea.entry", { rows: 6, "aria-label": "Rows to paste", placeholder: "Rows from a spreadsheet" });
  const pasted = `${slot.key.replace(/\W+/g, "-")}.txt`;
  const use = button("Use these rows", () => form.upload(slot, new File([area.value], pasted)));
  const paste = make("div.paste", { hidden: true }, area, use);
  const toggle = () => {
    paste.hidden = !paste.hidden;
    area.focus();
  };
  const choose = () => chooseFiles(([file]) => form.upload(slot, file));
  return make("div.buttons", {}, button("Upload", choose), button("Paste", toggle), editButton(form, slot), paste);
}
