// Schema forms: fields that depend on others, rows, running totals, previews, and the guard against losing input.
import { report } from "./page.js";

function isMet(form, name, values) {
  const control = form.elements[name];
  if (control?.closest("[hidden]")) return false;
  return values ? values.split(" ").includes(control?.value) : Boolean(control?.checked);
}

// As the server reads them: one bare number above 1 makes them all percentages.
function totalPercent(texts) {
  const number = (text) => parseFloat(text.replace(",", ".")) || 0;
  const inPercent = texts.some((text) => !text.includes("%") && number(text) > 1);
  return texts.reduce((sum, text) => sum + number(text) * (inPercent || text.includes("%") ? 1 : 100), 0);
}

function refresh(form) {
  // In the page's order, so that a choice is shown or hidden before what depends on it.
  for (const part of form.querySelectorAll("[data-when], [data-unless]")) {
    const { when, is, unless } = part.dataset;
    part.hidden = unless ? isMet(form, unless) : !isMet(form, when, is);
  }
  for (const shares of form.querySelectorAll("[data-shares]")) {
    const sum = totalPercent([...shares.querySelectorAll("input")].map((input) => input.value));
    shares.querySelector("output").value = `${Number(sum.toFixed(1))}%`;
  }
}

function startFromRegion(select) {
  const shares = JSON.parse(select.value);
  for (const input of select.closest(".field").querySelectorAll("[data-share]")) input.value = shares[input.dataset.share] ?? "";
  select.form.elements["landfill.composition_source"].value = `${select.dataset.regionSource}, ${select.selectedOptions[0].text}`;
}

function spreadOverYears(box) {
  const [single, , ...years] = box.closest(".field").querySelectorAll("input");
  if (years.every((input) => !input.value)) for (const input of years) input.value = single.value;
}

document.addEventListener("input", ({ target }) => {
  if (target.matches("[data-by-year]:checked")) spreadOverYears(target);
  if (target.dataset?.regionSource && target.value) startFromRegion(target);
  const form = target.closest("form");
  if (!form) return;
  refresh(form);
  if (form.matches("[data-guard]")) form.dataset.unsaved = "";
});

// Another file is another question: earlier answers go, and its preview comes at once.
document.addEventListener("change", ({ target }) => {
  if (!target.form?.matches("[data-preview]")) return;
  if (target.matches("textarea, [type=file], #encoding")) target.form.querySelector("[data-outcome]").replaceChildren();
  if (target.matches("textarea")) target.form.querySelector("[type=file]").value = "";
  if (target.matches("[type=file], [data-answer], #encoding")) target.form.requestSubmit();
});

// The server adds or removes the row; only that list is replaced, so the page keeps its place.
async function changeRows(form, button) {
  const list = button.closest("[data-rows]");
  const body = new URLSearchParams(new FormData(form, button));
  const response = await fetch(form.getAttribute("action") ?? location.href, { method: "POST", body }).catch(() => null);
  const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
  const fresh = page.querySelector(`[data-rows="${CSS.escape(list.dataset.rows)}"]`);
  if (!fresh) return report("Flarebook cannot be reached, or you are signed out. What you typed is still here.", form);
  list.replaceWith(fresh);
  const added = button.name === "_add" && [...fresh.querySelectorAll(":scope > [id], :scope > div > table tr")].at(-1);
  const controls = added ? [...added.querySelectorAll("input:not([type=hidden]), select, textarea")] : [];
  (controls.find((control) => !control.value) ?? controls[0] ?? fresh.lastElementChild)?.focus();
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

const TICKS = new Map([["yes", true], ["true", true], ["no", false], ["false", false], ["", false]]);

function accepts(control, text) {
  if (!control) return !text;
  if (control.type === "checkbox") return TICKS.has(text.toLowerCase());
  if (control.type === "hidden") return [control.value, control.closest("td").textContent.trim()].includes(text);
  const trial = control.cloneNode(true);
  trial.value = text;
  return trial.value === text;
}

// Cells from a spreadsheet go down and across from the focused one: all of them, or none.
document.addEventListener("paste", (event) => {
  const cell = document.activeElement.closest("[data-paste] td");
  const pasted = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  if (!cell || !/[\t\n]/.test(pasted)) return;
  event.preventDefault();
  const rows = [...cell.closest("tbody").rows].slice(cell.parentElement.sectionRowIndex);
  const entries = pasted.split(/\r?\n/).flatMap((line, down) =>
    line.split("\t").map((text, across) => {
      const control = rows[down]?.cells[cell.cellIndex + across]?.querySelector("input, select");
      return { control, text: text.trim(), line: down + 1 };
    }),
  );
  const misfit = entries.find(({ control, text }) => !accepts(control, text));
  if (misfit) {
    const why = misfit.control ? "does not fit its cell. Dates go as 2024-12-31, and a tick as yes or no" : "has no cell. Add rows first";
    return report(`Nothing was pasted: “${misfit.text}” in line ${misfit.line} ${why}.`, cell);
  }
  for (const { control, text } of entries) {
    if (control?.type === "checkbox") control.checked = TICKS.get(text.toLowerCase());
    else if (control && control.type !== "hidden") control.value = text;
  }
  document.getElementById("trouble").hidden = true;
  cell.closest("form").dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("submit", (event) => {
  if (["_add", "_remove"].includes(event.submitter?.name)) {
    event.preventDefault();
    changeRows(event.target, event.submitter);
  } else delete event.target.dataset.unsaved;
});

addEventListener("beforeunload", (event) => {
  if (document.querySelector("form[data-unsaved]")) event.preventDefault();
});

// A key of the project file may lie inside a control, as one year lies in the waste grid.
function partFor(path) {
  const keys = path.split(".");
  while (keys.length > 1 && !document.getElementById(keys.join("."))) keys.pop();
  return document.getElementById(keys.join("."));
}

function unfold(part) {
  for (let fold = part?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

function goToField() {
  const path = decodeURIComponent(location.hash.slice(1));
  const exact = document.getElementsByName(path)[0];
  const field = partFor(path)?.closest("tr[id], .field");
  unfold(exact ?? partFor(path));
  field?.scrollIntoView();
  const controls = [exact, ...(field?.querySelectorAll("input, select, textarea") ?? [])];
  controls.find((control) => control?.offsetParent)?.focus();
}

// The marks follow the live estimate, as each choice changes what is needed.
function markMissing() {
  for (const field of document.querySelectorAll(".field.missing")) field.classList.remove("missing");
  for (const path of document.querySelector("[data-missing]")?.dataset.missing.split(" ").filter(Boolean) ?? []) {
    const field = partFor(path)?.closest(".field");
    field?.classList.add("missing");
    unfold(field);
  }
}

markMissing();
document.addEventListener("htmx:afterSettle", ({ target }) => target.id === "estimate" && markMissing());
for (const form of document.forms) refresh(form);
addEventListener("hashchange", goToField);
// After the browser's own jump to the fragment, which moves the focus.
addEventListener("load", () => location.hash && setTimeout(goToField));
