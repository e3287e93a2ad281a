// The verdict and the checks, worst first.

import { icon, make, refill } from "./dom.js";
import { againstLimit, counted, number, withUnit, words } from "./format.js";

const ORDER = ["fail", "warn", "pass"];

const badge = (status) => make(`span.cog-badge.cog-${status}`, { role: "img", "aria-label": status }, icon(status));

export function showVerdict(element, { checks, status }) {
  const [failed, warned] = ORDER.map((wanted) => checks.filter((check) => check.status === wanted).length);
  const all = counted(checks.length, "check");
  const warnings = counted(warned, "warning");
  let text = checks.length === 1 ? "Passes its one check" : `Passes all ${all}`;
  if (failed) text = `Fails ${failed} of ${all}${warned ? `, with ${warnings}` : ""}`;
  else if (warned) text = `Passes, with ${warnings}`;
  const verdict = make(`span.cog-verdict.cog-${status}`, {}, badge(status), text);
  refill(element, checks.length ? verdict : make("span.cog-verdict", {}, "No checks apply"));
}

function remedies({ tried }, onRemedy) {
  if (!onRemedy) return make("p.cog-tried", {}, `Tried, and each cures it: ${tried.join("; or ")}.`);
  const button = (text, at) => make("button.cog-remedy", { type: "button", value: at }, `Apply ${text}`);
  return make("p.cog-tried", {}, "Tried, and each cures it: ", tried.map(button));
}

/** `onLocate(check)` runs when the user asks to see a check's place, and `onRemedy(changes)` to apply a remedy. */
export function showChecks(element, scene, onLocate, onRemedy) {
  const checks = [...scene.checks].sort((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
  element.hidden = !checks.length;
  const items = checks.map((check, index) => {
    const { place } = check;
    const [value, limit] = againstLimit(check.value, check.limit, check.unit);
    const canShow = onLocate && scene.parts.length > 0 && (place?.point || (place?.pose != null && scene.motion));
    const where = place ? describe(place, scene.motion) : "";
    return make(
      `li.cog-check.cog-${check.status}${canShow ? ".cog-located" : ""}`,
      { "data-index": index },
      badge(check.status),
      make("span.cog-check-name", { title: check.name }, words(check.name)),
      make("span.cog-check-value", {}, value, limit && make("span.cog-limit", {}, ` limit ${limit}`)),
      make(
        "p",
        {},
        check.message,
        " ",
        canShow
          ? make("button.cog-locate", { type: "button", "aria-label": `Show ${words(check.name)}`, title: where }, "Show")
          : where && !check.message.includes(where) && make("span.cog-where", {}, `(${where})`),
      ),
      check.tried?.length > 0 && remedies(check, onRemedy),
    );
  });
  element.onclick = ({ target }) => {
    const [item, remedy] = [target.closest(".cog-check"), target.closest(".cog-remedy")];
    const check = checks[item?.dataset.index];
    if (remedy) return void onRemedy(check.changes[remedy.value]);
    if (!item?.matches(".cog-located")) return;
    for (const other of element.querySelectorAll(".cog-check")) other.ariaCurrent = other === item ? "true" : null;
    onLocate(check);
  };
  // What passes in a section, such as a gearbox's stage, is folded away.
  const opened = [...element.querySelectorAll(".cog-section[open]")].map((section) => section.dataset.name);
  const sections = scene.sections ?? [];
  const homes = checks.map((check) => sections.find((name) => check.status === "pass" && check.name.startsWith(`${name}_`)));
  const list = (home) => make("ul.cog-checks", {}, items.filter((_, i) => homes[i] === home));
  const folded = sections.filter((name) => homes.includes(name)).map((name) => {
    const summary = `${words(name)}: ${counted(homes.filter((home) => home === name).length, "passed check")}`;
    return make("details.cog-section", { open: opened.includes(name), "data-name": name }, make("summary", {}, summary), list(name));
  });
  refill(element, make("h2", {}, "Checks"), list(undefined), folded);
}

export function describe({ part, tooth, pose }, motion) {
  const at = pose != null && `${motion?.label ?? "pose"} ${withUnit(number(pose, "", 4), motion?.unit)}`;
  return [part && words(part), tooth != null && `tooth ${tooth}`, at].filter(Boolean).join(", ");
}
