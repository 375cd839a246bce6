// The start page asks only what applies. The server decides the same again, in Group.is_asked.
const form = document.getElementById("start");
const { methodology, site: sites } = form.elements;

function holds([name, values]) {
  const { value } = form.elements[name];
  return values.length ? values.includes(value) : /[^0., ]/.test(value);
}

function showWhatApplies() {
  for (const part of form.querySelectorAll("[data-versions]")) {
    const anyOf = Object.entries(JSON.parse(part.dataset.anyOf ?? "{}"));
    const isCalledFor = !anyOf.length || anyOf.some(holds);
    part.hidden = !(part.dataset.versions.split("|").includes(methodology.value) && isCalledFor);
  }
}

// Typed cells take the place of a file, and a new file that of the one held.
function dropEarlierFile(control) {
  const entry = control.closest(".table-entry");
  if (control.matches("textarea")) entry.querySelector("[type=file]").value = "";
  for (const held of entry.querySelectorAll("[data-held]")) held.checked = false;
}

form.addEventListener("input", ({ target }) => {
  if (target.name === "site") methodology.value = target.dataset.proposes;
  if (target === methodology) {
    for (const site of sites) if (site.dataset.takes.split("|").includes(methodology.value)) site.checked = true;
  }
  if (target.matches(".table-entry :is(textarea, [type=file])")) dropEarlierFile(target);
  showWhatApplies();
});

// A preview draws the layout's controls again, so it waits until a text is complete.
form.addEventListener("input", (event) => {
  if (event.isTrusted && event.target.matches(".table-layout input")) event.stopPropagation();
}, { capture: true });
form.addEventListener("change", ({ target }) => {
  if (target.matches(".table-layout input")) target.dispatchEvent(new Event("input", { bubbles: true }));
});

showWhatApplies();
