// The page on which a draft is typed. It sends each change to the office, and shows the answer.
// It does no arithmetic. One request is under way at a time, so answers cannot cross.
import { addRow, boxesIn, enter, isBox, listenToKeys } from "./entry_keys.js";

const [page, form, result, kept] = ["entry", "form", "result", "kept"].map((id) => document.getElementById(id));
const PAUSE_MS = 150, RETRY_MS = 2000, PATIENCE_MS = 60_000;
const tab = crypto.randomUUID();
const unsent = { values: new Map(), units: new Map() };  // what the office has not confirmed
const actions = [];
let revision = Number(page.dataset.revision), number = 0;
let timer, isWaiting = false, isStopped = false, isLeaving = false;

const hasUnsent = () => unsent.values.size + unsent.units.size > 0;
const named = (selector, name) => form.querySelector(`${selector}[name="${CSS.escape(name)}"]`);

function post(url, changes, { action = "", subject = "" } = {}, options = {}) {
  const token = document.querySelector("meta[name=form-token]").content;
  return fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-Form-Token": token },
    body: JSON.stringify({ revision, tab, number: ++number, action, subject, ...changes }),
    signal: AbortSignal.timeout(PATIENCE_MS),
    ...options,
  });
}

const unsentChanges = () => ({ values: Object.fromEntries(unsent.values), units: Object.fromEntries(unsent.units) });

// The state is "current", "stale" or "failed". The styles fade a stale result, and hide a failed one.
function setState(state) {
  page.dataset.state = state;
  result.setAttribute("aria-busy", state === "stale");
  kept.textContent = { current: "Draft kept", stale: "Updating…", failed: "Not kept" }[state];
}

function schedule(delay) {
  if (page.dataset.state !== "failed") setState("stale");
  clearTimeout(timer);
  timer = setTimeout(send, delay);
}

function ask(action, subject = "") {
  if (isLeaving || (action === "save" && actions.some((each) => each.action === action))) return;
  actions.push({ action, subject });
  schedule(0);
}

async function send() {
  if (isWaiting || isStopped || isLeaving) return;
  isWaiting = true;
  const changes = unsentChanges(), asked = actions.shift();
  let answer, status;
  try {
    const response = await post(page.dataset.change, changes, asked);
    [status, answer] = [response.status, await response.json()];
  } catch {
    actions.length = 0;  // nothing is saved or added later, when the user no longer expects it
  }
  isWaiting = false;
  document.getElementById("offline").hidden = Boolean(answer);
  if (!answer) {
    setState("failed");
    schedule(RETRY_MS);
  } else if (status === 409) {
    showConflict(answer);
  } else if (answer.next) {
    leaveFor(answer.next);
  } else {
    accept(answer, changes, asked);
  }
}

function accept(answer, changes, asked) {
  revision = answer.revision;
  for (const kind of ["values", "units"]) {
    for (const [name, text] of Object.entries(changes[kind])) {
      if (unsent[kind].get(name) === text) unsent[kind].delete(name);
    }
  }
  if (answer.form) replaceForm(answer.form, asked);
  if (hasUnsent() || actions.length) {  // this answer is already out of date
    setState("stale");
    send();
    return;
  }
  document.querySelector("h1").textContent = answer.title;
  show(answer);
  if (asked?.action === "save") enter(form.querySelector("[aria-invalid]"));
}

// The office's templates have escaped all that a user typed.
function show(live) {
  const open = [...result.querySelectorAll("details[open] summary")].map((each) => each.textContent);
  result.innerHTML = live.result;
  for (const each of result.querySelectorAll("summary")) each.parentElement.open = open.includes(each.textContent);
  for (const row of form.querySelectorAll(".measures tbody tr")) {
    row.lastElementChild.innerHTML = live.rows[`${row.closest("table").dataset.key}.${row.sectionRowIndex + 1}`] ?? "";
  }
  for (const box of boxesIn(form)) {
    box.placeholder = live.supplied[box.name] ?? box.dataset.example ?? "";
    showMistake(box, live.mistakes[box.name], live.questions[box.name]);
  }
  setState("current");
}

function showMistake(box, text, question) {
  const id = `${box.name}-error`, old = document.getElementById(id);
  if (old?.firstChild.textContent === text) return;
  old?.remove();
  if (!text) {
    box.removeAttribute("aria-invalid");
    box.removeAttribute("aria-describedby");
    return;
  }
  const note = Object.assign(document.createElement("p"), { id, className: "error", textContent: text });
  if (question) {
    const choice = (label, choose) => {
      const button = Object.assign(document.createElement("button"), { className: "small", textContent: label });
      button.addEventListener("click", () => { enter(box); choose(); });
      return button;
    };
    note.append(
      document.createElement("br"),
      choice(question.fraction, () => ask("decimals", question.mark)),
      choice(question.whole, () => { box.value = question.whole; noteChange(box); }),
    );
  }
  box.setAttribute("aria-invalid", "true");
  box.setAttribute("aria-describedby", id);
  box.closest("td, .control").append(note);
}

// Draws the form again, and puts back whatever was typed while it was on its way.
function replaceForm(html, asked) {
  const focused = document.activeElement, caret = [focused.selectionStart, focused.selectionEnd];
  const before = new Set(boxesIn(form).map((box) => box.name));
  const sections = new Set([...form.querySelectorAll(".part")].map((each) => each.dataset.title));
  const rows = [...form.querySelectorAll("table.cells")].map((each) => [each.dataset.key, each.tBodies[0].rows.length]);
  form.innerHTML = html;
  for (const [key, count] of rows) {
    const table = form.querySelector(`table[data-key="${CSS.escape(key)}"]`);
    while (table && table.tBodies[0].rows.length < count && addRow(table));
  }
  for (const [name, text] of unsent.values) Object.assign(named(":is(input, textarea)", name) ?? {}, { value: text });
  for (const [name, text] of unsent.units) Object.assign(named("select", name) ?? {}, { value: text });
  const added = boxesIn(form).filter((box) => !before.has(box.name) && box.tabIndex >= 0);
  const inNewSection = added.find((box) => !sections.has(box.closest(".part").dataset.title));
  const row = isBox(focused) && focused.name.match(/^.+?\.\d+\./)?.[0];
  const same = isBox(focused) && named(":is(input, textarea)", focused.name);
  const section = form.querySelector(`.part[data-title="${CSS.escape(asked.subject)}"]`);
  const wanted = inNewSection ?? added.find((box) => row && box.name.startsWith(row)) ?? added[0];
  if (same && (hasUnsent() || !wanted)) {
    same.focus();
    same.setSelectionRange(...caret);
  } else if (!focused.isConnected) {
    enter(wanted ?? (section && (boxesIn(section)[0] ?? section.querySelector("button"))));
  }
}

function showConflict(answer) {
  isStopped = true;
  setState("failed");
  const notice = document.getElementById("conflict");
  notice.querySelector("span").textContent = answer.message;
  notice.hidden = false;
  document.getElementById("copy").hidden = answer.is_gone;
  document.getElementById("save").disabled = true;
}

function leaveFor(url) {
  isLeaving = true;
  location.assign(url);
}

function noteChange(control) {
  unsent[isBox(control) ? "values" : "units"].set(control.name, control.value);
  schedule(PAUSE_MS);
}

// A unit also holds for the same column of the other runs, unless they have numbers already.
function shareUnit(select) {
  const inRun = (each) => /(^|\.)run\.\d+\./.test(each.name);
  for (const other of form.querySelectorAll(`select[data-path="${CSS.escape(select.dataset.path)}"]`)) {
    const boxes = [...form.querySelectorAll(`[data-unit="${CSS.escape(other.name)}"]`)];
    const isOffered = [...other.options].some((each) => each.value === select.value);
    if (inRun(other) && isOffered && !boxes.some((box) => box.value)) {
      other.value = select.value;
      noteChange(other);
    }
  }
}

form.addEventListener("input", ({ target }) => {
  noteChange(target);
  if (!isBox(target)) shareUnit(target);
});
form.addEventListener("click", ({ target }) => {
  if (target.dataset.action) ask(target.dataset.action, target.value);
  if ("addRow" in target.dataset) enter(addRow(target.closest(".part").querySelector("table"))?.querySelector("input"));
});
result.addEventListener("click", (event) => {
  if (!event.target.dataset.box) return;
  event.preventDefault();
  enter(document.getElementById(event.target.dataset.box));
});
document.getElementById("save").addEventListener("click", () => ask("save"));
document.getElementById("reload").addEventListener("click", () => { isLeaving = true; location.reload(); });
document.getElementById("copy").addEventListener("click", async () => {
  const all = (controls) => Object.fromEntries([...controls].map((each) => [each.name, each.value]));
  try {
    const response = await post(page.dataset.copy, { values: all(boxesIn(form)), units: all(form.querySelectorAll("select")) });
    leaveFor((await response.json()).next);
  } catch {
    document.getElementById("offline").hidden = false;
  }
});
document.getElementById("discard").addEventListener("submit", (event) => {
  if (confirm("Discard this draft? What was typed in it will be lost.")) isLeaving = true;
  else event.preventDefault();
});
addEventListener("beforeunload", (event) => {
  if (isLeaving || !hasUnsent()) return;
  if (page.dataset.state === "failed") event.preventDefault();
  else post(page.dataset.change, unsentChanges(), {}, { keepalive: true }).catch(() => {});
});
addEventListener("pageshow", (event) => event.persisted && location.reload());

listenToKeys(form, result, document.getElementById("save"));
show(JSON.parse(page.dataset.live));
enter(boxesIn(form).find((box) => box.tabIndex >= 0 && !box.value));
